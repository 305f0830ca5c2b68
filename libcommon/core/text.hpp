// Small operations on text that people typed.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ylem {

[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// The trimmed pieces between any of the `separators`, empty ones included.
[[nodiscard]] std::vector<std::string> split(std::string_view text, std::string_view separators);

/// Reads a whole word as a number: also `.3`, `+3.`, `3d-1`, Fortran's `3.0-101`, `nan` and `inf`.
[[nodiscard]] std::optional<double> parse_number(std::string_view word);

/// The candidate with the fewest edits from `word`, ignoring case.
[[nodiscard]] std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace ylem
