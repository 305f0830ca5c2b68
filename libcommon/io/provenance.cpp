#include "io/provenance.hpp"

#include "core/error.hpp"

namespace ylem {

std::string_view version() { return YLEM_VERSION; }

void write_provenance(const h5::Group& file, const Provenance& provenance, std::string_view kind) {
  const h5::Group group = file.create_group("Provenance");
  group.set("tool", provenance.tool);
  group.set("version", version());
  group.set("command", provenance.command);
  group.set("kind", kind);
  group.set("format_version", format_version);
  const h5::Group options = group.create_group("options");
  for (const auto& [name, value] : provenance.options) options.set(name, value);

  const h5::Group inputs = group.create_group("inputs");
  for (std::size_t i = 0; i < provenance.inputs.size(); ++i) {
    const std::filesystem::path& path = provenance.inputs[i];
    const h5::Group input = inputs.create_group(std::to_string(i));
    input.set("path", path.string());
    if (!h5::File::is_hdf5(path)) continue;
    const h5::File source = h5::File::open(path);
    if (source.has("Provenance")) input.copy_from(source.group("Provenance"), "Provenance");
  }
}

std::optional<std::string> kind_of(const h5::Group& file, const std::filesystem::path& path) {
  if (!file.has("Provenance")) return std::nullopt;
  const h5::Group group = file.group("Provenance");
  const std::optional<double> found = group.number("format_version");
  if (found > format_version) {
    throw InputError("{} has format version {:g}, and this release reads up to {}; upgrade Ylem",
                     path.string(), *found, format_version);
  }
  return found ? group.text("kind") : std::nullopt;
}

}  // namespace ylem
