#include "table/lines.hpp"

#include "number/allowance.hpp"
#include "table/cells.hpp"

#include <ecspline/error.hpp>

#include <cerrno>
#include <istream>
#include <system_error>

namespace ecspline::detail {
namespace {

/// "#N/A" and its like are cells: a row that starts with one must not vanish.
bool starts_comment(std::string_view text) {
  return text.starts_with('#')
             ? !starts_spreadsheet_error(text)
             : text.starts_with('%') || text.starts_with("//") || text.starts_with("```");
}

/// Cuts off a comment that follows a blank. Returns whether a quote is left open.
bool cut_comment(std::string& line, std::size_t from, bool quoted) {
  for (std::size_t at = from; at < line.size(); ++at) {
    const char before = at == 0 ? ' ' : line[at - 1];
    if (line[at] == '"' && quoted && line[at + 1] == '"') {
      ++at;
    } else if (line[at] == '"') {
      quoted = !quoted && std::string_view(" \t,;").find(before) != std::string_view::npos;
    } else if (!quoted && line[at] == '#' && (before == ' ' || before == '\t') &&
               starts_comment(std::string_view(line).substr(at))) {
      line.resize(at);
    }
  }
  return quoted;
}

} // namespace

std::optional<TextLine> LineSource::next() {
  for (std::string line; append_line(line); line.clear()) {
    const std::size_t number = line_number_;
    const std::string_view content = without_blanks(line);
    if (starts_comment(content)) {
      const std::size_t start = std::min(content.find_first_not_of("#%/"), content.size());
      return TextLine{number, std::string(content.substr(start)), true};
    }
    bool quoted = cut_comment(line, 0, false);
    while (quoted) {
      line += ' ';
      const std::size_t from = line.size();
      if (line.size() > max_line_bytes / 2 || !append_line(line)) {
        throw InputError("a quote that opens in this row is never closed", {file_, number});
      }
      quoted = cut_comment(line, from, true);
    }
    if (without_blanks(line).find_first_not_of(" \t,;\"") != std::string_view::npos) {
      return TextLine{number, std::move(line)};
    }
  }
  return std::nullopt;
}

bool LineSource::append_line(std::string& line) {
  std::size_t end = text_.find('\n', position_);
  while (end == std::string::npos && !ended_ && text_.size() - position_ <= max_line_bytes) {
    text_.erase(0, std::exchange(position_, 0));
    const std::size_t searched = text_.size();
    read_block();
    end = text_.find('\n', searched);
  }
  if (position_ >= text_.size()) {
    return false;
  }
  ++line_number_;
  end = std::min(end, text_.size());
  if (end - position_ > max_line_bytes) {
    throw InputError("the row is too long: the limit is 1 MiB", {file_, line_number_});
  }
  line.append(text_, position_, end - position_);
  position_ = end + 1;
  return true;
}

void LineSource::read_block() {
  constexpr std::size_t block_bytes = std::size_t{1} << 16U;
  poll(monitor_);
  const std::size_t kept = bytes_.size();
  bytes_.resize(kept + block_bytes);
  errno = 0;
  try {
    stream_->read(&bytes_[kept], block_bytes);
  } catch (const std::ios_base::failure&) {
    // The caller may have asked its stream to throw, even at its end. The state says the same.
  }
  const auto count = static_cast<std::size_t>(stream_->gcount());
  ended_ = stream_->fail();
  if (stream_->bad() || (ended_ && !stream_->eof())) {
    throw InputError("cannot read the file" +
                         (errno != 0 ? ": " + std::generic_category().message(errno) : ""),
                     {file_});
  }
  bytes_read_ += count;
  bytes_.resize(kept + count);
  bytes_.erase(0, decoder_.decode(bytes_, ended_, text_));
}

} // namespace ecspline::detail
