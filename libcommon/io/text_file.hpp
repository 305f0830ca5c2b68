// Reads a text file however it was saved: any line ends, UTF-8, UTF-16 or a legacy code page.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace ylem {

/// Throws an InputError unless `path` is a file that can be read.
void require_readable(const std::filesystem::path& path);

/// The lines of a text, with typographic spaces, minus signs and quotes made plain. Bytes of legacy
/// code pages are passed through: they occur in comments and titles, which are not interpreted.
[[nodiscard]] std::vector<std::string> decode_lines(std::string bytes);

/// The same for a file of up to 256 MB.
[[nodiscard]] std::vector<std::string> read_lines(const std::filesystem::path& path);

}  // namespace ylem
