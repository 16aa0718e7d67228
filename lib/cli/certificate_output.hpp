#pragma once

#include "cli/command.hpp"

#include <ecspline/certificate.hpp>

#include <functional>

namespace ecspline::cli {

/// --certificate FILE.
Option certificate_option();

/// Call it before the long work and before any Output exists, so that a bad path is reported at
/// once.
void require_certificate_path(const Arguments& arguments);

/// Does nothing without --certificate. Call it once the result is written: if `make` throws
/// UndecidedError, no file appears and the command ends as undecided.
void write_certificate(const Arguments& arguments,
                       const std::function<std::string(const CertificateOptions&)>& make);

} // namespace ecspline::cli
