#pragma once

#include <ecspline/monitor.hpp>
#include <ecspline/space.hpp>
#include <ecspline/surface.hpp>
#include <ecspline/threshold.hpp>

#include <string>
#include <string_view>
#include <vector>

// Certificates: JSON text from which the program ecspline-verify proves a verdict on its own.
// See docs/certificates.md.

namespace ecspline {

struct CertificateOptions {
  Monitor monitor{};
  /// A multiple of the usual limits on work, from 0.001 to 1000000. Above 1, the checker may need
  /// its option --seconds.
  double effort = 1;
};

/// A certificate of the verdict of check(). Throws InputError as that does, and UndecidedError,
/// with the cause, if there is no verdict or the checker could not follow its proof.
[[nodiscard]] std::string certify(const Space& space, const CertificateOptions& options = {});
[[nodiscard]] std::string certify(const Surface& surface, const CertificateOptions& options = {});

/// A certificate of the verdicts on both sides of each threshold of `ranges`, which were found for
/// this space and parameter. A range without a threshold gives the verdict at its start.
[[nodiscard]] std::string certify_ranges(const Space& space, std::string_view parameter,
                                         const std::vector<Range>& ranges,
                                         const CertificateOptions& options = {});

} // namespace ecspline
