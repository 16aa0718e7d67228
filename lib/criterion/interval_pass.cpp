#include "criterion/pass.hpp"
#include "number/ball.hpp"
#include "spline/model.hpp"

namespace ecspline::detail {
namespace {

template <IntervalNumber T>
class IntervalPass final : public Pass {
public:
  IntervalPass(const T& like, const Allowance& allowance)
      : constants_{like}, allowance_(allowance) {}

  Findings section(const Patch& patch, const Findings& open) override {
    return open.open && open.open->out_of_pieces ? open
                                                 : test_section(patch, constants_, allowance_);
  }

  Findings knots(const DerivedSpace& space, Test test, const Window& window,
                 const Findings& /*open*/) override {
    if (!model_) {
      model_.emplace(space, constants_.like,
                     test == Test::crossings ? Scale::any : Scale::unit_integral);
    }
    return run_test(test, model_->chain(window), space.description(), window, allowance_);
  }

private:
  Environment<T> constants_;
  const Allowance& allowance_;
  std::optional<Model<T>> model_;
};

} // namespace

std::unique_ptr<Pass> interval_pass(const Stage& stage, const Allowance& allowance) {
  if (stage.kind == Stage::Kind::doubles) {
    return std::make_unique<IntervalPass<Ball>>(Ball{}, allowance);
  }
  return std::make_unique<IntervalPass<MpInterval>>(MpInterval(stage.bits), allowance);
}

} // namespace ecspline::detail
