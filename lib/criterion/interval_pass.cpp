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
    const Chain<T> chain = model_->chain(window);
    // Doubles are followed by 128 bits, whatever they lost.
    CrossingTest<T> crossings({.measures_loss = !std::is_same_v<T, Ball>});
    Findings found = run_test(test, crossings, chain, space.description(), window, allowance_);
    if (found.open) {
      wanted_bits_ = std::max(wanted_bits_, bits_for_crossings(crossings.loss(), chain.layout(),
                                                               precision(constants_.like)));
    }
    return found;
  }

  [[nodiscard]] long wanted_bits() const override { return wanted_bits_; }

private:
  Environment<T> constants_;
  const Allowance& allowance_;
  std::optional<Model<T>> model_;
  long wanted_bits_ = 0;
};

} // namespace

template Findings test_section(const Patch&, const Environment<Ball>&, const Allowance&);

std::unique_ptr<Pass> interval_pass(const Stage& stage, const Allowance& allowance) {
  if (stage.kind == Stage::Kind::doubles) {
    return std::make_unique<IntervalPass<Ball>>(Ball{}, allowance);
  }
  return std::make_unique<IntervalPass<MpInterval>>(MpInterval(stage.bits), allowance);
}

} // namespace ecspline::detail
