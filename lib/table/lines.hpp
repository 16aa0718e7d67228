#pragma once

#include "space/encoding.hpp"

#include <ecspline/monitor.hpp>

#include <cstdint>
#include <iosfwd>

namespace ecspline::detail {

inline constexpr std::size_t max_line_bytes = std::size_t{1} << 20U;

struct TextLine {
  std::size_t number = 0;
  /// Without a comment at its end, and without the mark if it is a comment.
  std::string text;
  bool is_comment = false;
};

/// The lines of a table that are not blank. A cell in quotes may hold line ends.
class LineSource {
public:
  /// Borrows `stream`.
  LineSource(std::istream& stream, const std::string& file, Monitor monitor)
      : stream_(&stream), file_(file), monitor_(std::move(monitor)), decoder_(file) {}

  std::optional<TextLine> next();
  [[nodiscard]] std::uintmax_t bytes_read() const { return bytes_read_; }

private:
  /// Appends a line to `line`, unless the text has ended.
  bool append_line(std::string& line);
  void read_block();

  std::istream* stream_;
  std::string file_;
  Monitor monitor_;
  TextDecoder decoder_;
  std::string bytes_;
  std::string text_;
  /// In `text_`, the start of what has not been returned.
  std::size_t position_ = 0;
  std::size_t line_number_ = 0;
  std::uintmax_t bytes_read_ = 0;
  bool ended_ = false;
};

} // namespace ecspline::detail
