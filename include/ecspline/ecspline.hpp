#pragma once

// The whole public API, but for multiprecision.hpp, which brings in Boost.
#include <ecspline/basis.hpp>
#include <ecspline/box.hpp>
#include <ecspline/certificate.hpp>
#include <ecspline/check.hpp>
#include <ecspline/conditions.hpp>
#include <ecspline/curve.hpp>
#include <ecspline/enclosure.hpp>
#include <ecspline/error.hpp>
#include <ecspline/evaluator.hpp>
#include <ecspline/exact.hpp>
#include <ecspline/fit.hpp>
#include <ecspline/formula.hpp>
#include <ecspline/matrix.hpp>
#include <ecspline/monitor.hpp>
#include <ecspline/plot.hpp>
#include <ecspline/print.hpp>
#include <ecspline/region.hpp>
#include <ecspline/space.hpp>
#include <ecspline/surface.hpp>
#include <ecspline/sweep.hpp>
#include <ecspline/table.hpp>
#include <ecspline/threshold.hpp>
