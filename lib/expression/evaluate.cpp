#include "expression/evaluate.hpp"

#include "number/fine_ball.hpp"
#include "number/symbolic.hpp"

namespace ecspline::detail {

template Ball evaluate(const Expression&, const Environment<Ball>&, const Position<Ball>*);
template FineBall evaluate(const Expression&, const Environment<FineBall>&,
                           const Position<FineBall>*);
template MpInterval evaluate(const Expression&, const Environment<MpInterval>&,
                             const Position<MpInterval>*);
template ExactRational evaluate(const Expression&, const Environment<ExactRational>&,
                                const Position<ExactRational>*);
template Symbolic evaluate(const Expression&, const Environment<Symbolic>&,
                           const Position<Symbolic>*);
template Series<MpInterval> evaluate(const Expression&, const Environment<Series<MpInterval>>&,
                                     const Position<Series<MpInterval>>*);
template Series<ExactRational> evaluate(const Expression&,
                                        const Environment<Series<ExactRational>>&,
                                        const Position<Series<ExactRational>>*);
template Series<Symbolic> evaluate(const Expression&, const Environment<Series<Symbolic>>&,
                                   const Position<Series<Symbolic>>*);
template std::vector<Series<Ball>> taylor_series(const std::vector<Expression>&,
                                                 const Environment<Ball>&, const Position<Ball>&,
                                                 std::size_t);
template std::vector<Series<FineBall>> taylor_series(const std::vector<Expression>&,
                                                     const Environment<FineBall>&,
                                                     const Position<FineBall>&, std::size_t);
template std::vector<Series<MpInterval>> taylor_series(const std::vector<Expression>&,
                                                       const Environment<MpInterval>&,
                                                       const Position<MpInterval>&, std::size_t);
template std::vector<Series<ExactRational>> taylor_series(const std::vector<Expression>&,
                                                          const Environment<ExactRational>&,
                                                          const Position<ExactRational>&,
                                                          std::size_t);
template std::vector<Series<Symbolic>> taylor_series(const std::vector<Expression>&,
                                                     const Environment<Symbolic>&,
                                                     const Position<Symbolic>&, std::size_t);

} // namespace ecspline::detail
