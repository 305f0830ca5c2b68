// One option of a tool, declared once with its help, unit, default and accepted values.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace ylem::cli {

class Option {
 public:
  using Path = std::filesystem::path;
  /// The variable that the option sets. Its value beforehand is the default.
  using Target = std::variant<bool*, int*, std::uint64_t*, double*, std::string*, Path*, std::optional<int>*,
                              std::optional<double>*, std::optional<std::string>*, std::optional<Path>*,
                              std::vector<int>*, std::vector<double>*>;

  /// `name` is "--box", or a bare word for a positional argument.
  Option(std::string name, Target target, std::string help);

  Option& unit(std::string unit);
  Option& required();
  /// Both ends are accepted. For a list this holds for each item.
  Option& range(double lowest, double highest);
  Option& positive();
  Option& choices(std::vector<std::string> choices);
  /// Describes a default that the tool works out.
  Option& default_is(std::string description);

  /// Parses and checks `text`. Throws an InputError that says what would be accepted.
  void assign(const std::string& text) const;

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The name without its dashes, as in a configuration file.
  [[nodiscard]] std::string key() const { return name_.substr(name_.find_first_not_of('-')); }
  [[nodiscard]] bool is_flag() const { return std::holds_alternative<bool*>(target_); }
  [[nodiscard]] bool is_required() const { return required_; }
  [[nodiscard]] std::string placeholder() const;
  [[nodiscard]] std::string help() const;
  /// The variable's present value; empty if it has none.
  [[nodiscard]] std::string value() const;

 private:
  template <class T>
  void parse(const std::string& text, T& value) const;
  template <class T>
  void parse(const std::string& text, std::optional<T>& value) const;
  template <class T>
  void parse(const std::string& text, std::vector<T>& values) const;
  [[nodiscard]] double parse_in_range(const std::string& text) const;

  std::string name_;
  Target target_;
  std::string help_;
  std::string unit_;
  std::string default_;
  std::vector<std::string> choices_;
  double lowest_ = -std::numeric_limits<double>::max();
  double highest_ = std::numeric_limits<double>::max();
  bool positive_ = false;
  bool required_ = false;
};

}  // namespace ylem::cli
