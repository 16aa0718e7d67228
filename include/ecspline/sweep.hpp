#pragma once

#include <ecspline/check.hpp>
#include <ecspline/threshold.hpp>

#include <optional>
#include <string>
#include <vector>

namespace ecspline {

struct SweepOptions {
  /// The precisions, each from 2 to 65536.
  std::vector<int> bits{24, 53, 64, 113, 256, 512, 1024};
  /// A parameter whose thresholds each precision should locate too.
  std::optional<std::string> parameter{};
  /// As in CheckOptions, for the certified verdict.
  int max_bits = 16384;
  Monitor monitor{};
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

/// What one precision makes of one certified threshold.
struct SweepThreshold {
  /// Where the plain test's verdict changes, and how far that is from the threshold.
  /// Both are empty if it does not change nearby.
  std::optional<Enclosure> plain{};
  std::optional<Enclosure> error{};
  /// The narrowest bracket found whose ends intervals of this precision decide, and its width.
  /// Both are empty if they decide none.
  std::optional<Enclosure> bracket{};
  std::optional<Enclosure> width{};
};

struct SweepRow {
  int bits = 0;
  /// The verdict of the test in uncertified floating point. It proves nothing.
  Verdict plain = Verdict::not_suitable;
  /// Whether that is the certified verdict; empty if there is none.
  std::optional<bool> agrees{};
  /// The verdict of intervals of this precision alone.
  Verdict intervals = Verdict::undecided;
  /// The least of the tested entries, and the most bits that any of them lost.
  /// Both are empty if a section is not proved.
  std::optional<Enclosure> smallest_entry{};
  std::optional<int> bits_lost{};
  /// For each end of Sweep::range that is a threshold.
  std::optional<SweepThreshold> min{};
  std::optional<SweepThreshold> max{};
  /// The time of one plain test, of one test in intervals, and of the whole row.
  double plain_seconds = 0;
  double interval_seconds = 0;
  double seconds = 0;
};

struct Sweep {
  CheckResult certified{};
  /// Empty without a parameter, or if none of its values is found suitable.
  std::optional<Range> range{};
  /// In the order of SweepOptions::bits.
  std::vector<SweepRow> rows{};
};

/// Shows what each precision buys on `space`. Throws InputError as check and find_range do.
[[nodiscard]] Sweep sweep(const Space& space, const SweepOptions& options = {});

} // namespace ecspline
