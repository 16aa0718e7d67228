#include "section/patch_basis.hpp"

#include "number/ball.hpp"
#include "number/symbolic.hpp"

namespace ecspline::detail {

template Transfer<Ball> section_transfer(const SectionForm&, const Environment<Ball>&, const Ball&,
                                         const Ball&);
template Transfer<MpInterval> section_transfer(const SectionForm&, const Environment<MpInterval>&,
                                               const MpInterval&, const MpInterval&);
template Transfer<ExactRational> section_transfer(const SectionForm&,
                                                  const Environment<ExactRational>&,
                                                  const ExactRational&, const ExactRational&);
template Transfer<Symbolic> section_transfer(const SectionForm&, const Environment<Symbolic>&,
                                             const Symbolic&, const Symbolic&);
template LocalBasis<Ball> section_basis(const SectionForm&, const Environment<Ball>&, const Ball&,
                                        const Ball&, Scale);
template LocalBasis<MpInterval> section_basis(const SectionForm&, const Environment<MpInterval>&,
                                              const MpInterval&, const MpInterval&, Scale);

} // namespace ecspline::detail
