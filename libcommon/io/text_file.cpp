#include "io/text_file.hpp"

#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>

#include "core/error.hpp"
#include "core/text.hpp"

namespace ylem {
namespace {

using namespace std::string_view_literals;

/// Names the encoding if it is wider than a byte: by its mark, or by the zero bytes of ASCII text.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 ? "UTF-16BE" : nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw InputError("{} text cannot be read here", encoding);
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left > 0) throw InputError("the text is not valid {}; save it as UTF-8", encoding);
  text.resize(text.size() - to_left);
  return text;
}

std::string made_plain(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 14> replacements{{{"\r\n", "\n"},
                                                                                        {"\r", "\n"},
                                                                                        {"\0"sv, ""},
                                                                                        {"\x1A", ""},
                                                                                        {"\uFEFF", ""},
                                                                                        {"\u200B", ""},
                                                                                        {"\u00A0", " "},
                                                                                        {"\u2009", " "},
                                                                                        {"\u202F", " "},
                                                                                        {"\u3000", " "},
                                                                                        {"\u2212", "-"},
                                                                                        {"\u2013", "-"},
                                                                                        {"\u201C", "\""},
                                                                                        {"\u201D", "\""}}};
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  std::string plain;
  while (!text.empty()) {
    const auto* match =
        is_ascii(text[0]) && text[0] >= ' '
            ? replacements.end()
            : std::ranges::find_if(replacements, [&](auto pair) { return text.starts_with(pair.first); });
    if (match != replacements.end()) {
      plain += match->second;
      text.remove_prefix(match->first.size());
    } else {
      const bool legacy_no_break_space = text[0] == '\xA0' && (plain.empty() || is_ascii(plain.back()));
      plain += legacy_no_break_space ? ' ' : text[0];
      text.remove_prefix(1);
    }
  }
  return plain;
}

}  // namespace

void require_readable(const std::filesystem::path& path) {
  if (access(path.c_str(), R_OK) != 0) throw InputError("{}: {}", path.string(), std::strerror(errno));
  if (std::filesystem::is_directory(path)) throw InputError("{} is a folder, not a file", path.string());
}

std::vector<std::string> decode_lines(std::string bytes) {
  if (bytes.starts_with("\x89HDF")) throw InputError("this is an HDF5 file, where text was expected");
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(bytes, encoding);
  std::vector<std::string> lines = split(made_plain(bytes), "\n");
  for (std::string& line : lines) {
    if (line.starts_with("```")) line.clear();  // the fence of text pasted from Markdown
  }
  return lines;
}

std::vector<std::string> read_lines(const std::filesystem::path& path) {
  constexpr std::size_t largest = 256'000'000;
  require_readable(path);
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::array<char, 65536> block{}; file;) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > largest)
      throw InputError("{} is over 256 MB, too large for a text input", path.string());
  }
  return about_file(path.string(), [&] { return decode_lines(std::move(bytes)); });
}

}  // namespace ylem
