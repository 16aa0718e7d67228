#include "fit/definedness.hpp"

#include "enclose/sign.hpp"
#include "number/budget.hpp"

#include <fmt/format.h>

namespace ecspline::detail {

void require_defined_on(const Tile& tile, std::size_t index, const std::string& name,
                        const Allowance& allowance) {
  const Factors function{{tile.targets.functions[index]}};
  const Box box{
      {{{tile.sides[0].start, tile.sides[0].length}, {tile.sides[1].start, tile.sides[1].length}}},
      tile.axes};
  for (const DomainCondition& condition : value_conditions(function.functions[0])) {
    const SignProof found =
        prove_sign(condition.value, condition.need, box, allowance, {.locate = true});
    if (found.outcome == SignProof::Outcome::open) {
      throw UndecidedError(
          fmt::format("'{}' is not proved to be defined: near {} it may be that {}; "
                      "write it in a simpler form",
                      name, box.text(found.point, 6), condition.fault));
    }
    if (found.outcome != SignProof::Outcome::proved) {
      const std::string where =
          found.outcome == SignProof::Outcome::fails_at
              ? box.text(found.point)
              : fmt::format("a point between {} and {}", box.text(found.point, 17),
                            box.text(found.other, 17));
      throw InputError(fmt::format("'{}' is not defined at {}: {}", name, where, condition.fault));
    }
  }
  for (const Position<MpInterval>& corner : tile.corners(budget::constant_tie_bits)) {
    if (!is_defined(function.over(corner)[0])) {
      throw InputError(fmt::format("'{}' cannot be evaluated: it is too large", name));
    }
  }
}

} // namespace ecspline::detail
