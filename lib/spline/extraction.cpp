#include "spline/extraction.hpp"

namespace ecspline::detail {

template class Extraction<Ball>;
template class Extraction<MpInterval>;
template Transition<MpInterval> solve_transition(std::span<const Frame<MpInterval>>, const Support&,
                                                 const Allowance&);

} // namespace ecspline::detail
