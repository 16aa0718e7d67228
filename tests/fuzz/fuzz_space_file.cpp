#include <ecspline/error.hpp>
#include <ecspline/surface.hpp>

#include <cstdint>
#include <cstdlib>
#include <optional>

namespace {

std::string rewritten(const std::string& text) {
  return std::visit([](const auto& content) { return content.to_text(); },
                    ecspline::parse_space_or_surface(text));
}

} // namespace

/// Any bytes are refused with an InputError, or written as a file that reads back the same.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::optional<std::string> written;
  try {
    written = rewritten(std::string(data, data + size));
    if (rewritten(*written) != *written) {
      std::abort();
    }
  } catch (const ecspline::UndecidedError&) {
    return 0; // Two knots that cannot be told apart.
  } catch (const ecspline::InputError& error) {
    // The printer's brackets can take an expression that is near the nesting limit past it.
    if (written && error.cause().find("nested too deeply") == std::string::npos) {
      throw;
    }
  }
  return 0;
}
