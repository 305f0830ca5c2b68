#include "cli/option.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"

namespace ylem::cli {
namespace {

struct Show {
  template <class T>
  std::string operator()(const T& value) const {
    return fmt::format("{}", value);
  }
  std::string operator()(const Option::Path& path) const { return path.string(); }
  template <class T>
  std::string operator()(const std::optional<T>& value) const {
    return value ? (*this)(*value) : "";
  }
  template <class T>
  std::string operator()(const std::vector<T>& values) const {
    std::vector<std::string> items(values.size());
    std::ranges::transform(values, items.begin(), *this);
    return join(items, ",");
  }
};

struct Placeholder {
  template <class T>
  const char* operator()(T* /*value*/) const {
    if (std::is_same_v<T, Option::Path>) return "PATH";
    return std::is_integral_v<T> ? "N" : std::is_floating_point_v<T> ? "X" : "TEXT";
  }
  template <class T>
  const char* operator()(std::optional<T>* /*value*/) const {
    return (*this)(static_cast<T*>(nullptr));
  }
  template <class T>
  const char* operator()(std::vector<T>* /*values*/) const {
    return "LIST";
  }
};

}  // namespace

Option::Option(std::string name, Target target, std::string help)
    : name_(std::move(name)), target_(target), help_(std::move(help)), default_(is_flag() ? "" : value()) {}

Option& Option::unit(std::string unit) {
  unit_ = std::move(unit);
  return *this;
}

Option& Option::required() {
  required_ = true;
  return *this;
}

Option& Option::range(double lowest, double highest) {
  lowest_ = lowest;
  highest_ = highest;
  return *this;
}

Option& Option::positive() {
  positive_ = true;
  return *this;
}

Option& Option::choices(std::vector<std::string> choices) {
  choices_ = std::move(choices);
  return *this;
}

Option& Option::default_is(std::string description) {
  default_ = std::move(description);
  return *this;
}

std::string Option::value() const {
  return std::visit([](const auto* target) { return Show{}(*target); }, target_);
}

std::string Option::placeholder() const {
  return choices_.empty() ? std::visit(Placeholder{}, target_) : join(choices_, "|");
}

std::string Option::help() const {
  std::string text = unit_.empty() ? help_ : fmt::format("{} [{}]", help_, unit_);
  if (required_) return text + " (required)";
  return default_.empty() ? text : fmt::format("{} (default: {})", text, default_);
}

double Option::parse_in_range(const std::string& text) const {
  const std::optional<double> number = parse_number(text);
  if (!number || !std::isfinite(*number)) throw InputError("{} is '{}', but must be a number", name_, text);
  const std::string unit = unit_.empty() ? "" : " " + unit_;
  if (positive_ && *number <= 0) throw InputError("{} is {}, but must be above 0{}", name_, text, unit);
  if (*number < lowest_ || *number > highest_) {
    throw InputError("{} is {}, but must be from {:g} to {:g}{}", name_, text, lowest_, highest_, unit);
  }
  return *number;
}

template <class T>
void Option::parse(const std::string& text, T& value) const {
  if constexpr (std::is_same_v<T, bool>) {
    if (text != "true" && text != "false")
      throw InputError("{} is '{}', but must be true or false", name_, text);
    value = text == "true";
  } else if constexpr (std::is_same_v<T, double>) {
    value = parse_in_range(text);
  } else if constexpr (std::is_integral_v<T>) {
    const double number = parse_in_range(text);
    const char* end = text.data() + text.size();
    // Digits are read as they stand, since a double would round a large seed.
    if (const auto read = std::from_chars(text.data(), end, value); read.ec == std::errc() && read.ptr == end)
      return;
    const double highest = std::min(0x1p53, static_cast<double>(std::numeric_limits<T>::max()));
    if (number != std::floor(number) || number < 0 || number > highest) {
      throw InputError("{} is {}, but must be a whole number from 0 to {}", name_, text,
                       std::numeric_limits<T>::max());
    }
    value = static_cast<T>(number);
  } else if (choices_.empty()) {
    if (text.empty()) throw InputError("{} is empty", name_);
    value = text;
  } else {
    const auto choice = std::ranges::find(choices_, lower_case(text), lower_case);
    if (choice == choices_.end())
      throw InputError("{} is '{}', but must be one of {}", name_, text, join(choices_));
    value = *choice;
  }
}

template <class T>
void Option::parse(const std::string& text, std::optional<T>& value) const {
  parse(text, value.emplace());
}

template <class T>
void Option::parse(const std::string& text, std::vector<T>& values) const {
  values.clear();
  for (const std::string& item : split(text, ",")) parse(item, values.emplace_back());
}

void Option::assign(const std::string& text) const {
  std::visit([&](auto* target) { parse(text, *target); }, target_);
}

}  // namespace ylem::cli
