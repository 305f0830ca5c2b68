#include "ic-gen/spectrum_table.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "core/constants.hpp"
#include "core/error.hpp"
#include "core/log.hpp"
#include "core/text.hpp"
#include "cosmology/growth.hpp"

namespace ylem {
namespace {

using Column = std::vector<double>;

/// CLASS numbers its columns in a title: "1:k (h/Mpc)  2:d_g ...". Returns the column of `name`.
const Column* class_column(const TextTable& table, std::string_view name) {
  for (const std::string& title : table.titles) {
    for (const std::string& word : split(title, " \t,;\"#")) {
      const std::size_t colon = word.find(':');
      if (colon == std::string::npos || word.substr(colon + 1) != name) continue;
      const double number = parse_number(word.substr(0, colon)).value_or(0);
      if (number >= 1 && number <= static_cast<double>(table.columns.size())) {
        return &table.columns[static_cast<std::size_t>(number) - 1];
      }
    }
  }
  return nullptr;
}

std::optional<double> stated_redshift(const TextTable& table) {
  constexpr std::string_view mark = "at redshift z=";
  for (const std::string& title : table.titles) {
    const std::size_t at = title.find(mark);
    if (at != std::string::npos) return parse_number(split(title.substr(at + mark.size()), " \t,;\"")[0]);
  }
  return std::nullopt;
}

bool titled_P_then_k(const TextTable& table) {
  if (table.titles.empty() || table.columns.size() != 2) return false;
  std::vector<std::string> words = split(lower_case(table.titles.back()), " \t,;\"#[");
  std::erase(words, "");
  const auto is_k = [](const std::string& word) {
    return word == "k" || word.starts_with("k(") || word.starts_with("k/");
  };
  const auto is_P = [](const std::string& word) {
    return word == "p" || word == "pk" || word == "p(k)" || word == "power";
  };
  return !words.empty() && is_P(words[0]) && std::ranges::any_of(words, is_k);
}

/// Leaves the rows in order of increasing k, the first column, without repeats.
void order_by_k(TextTable& table) {
  if (titled_P_then_k(table)) std::swap(table.columns[0], table.columns[1]);
  Column& k = table.columns[0];
  if (k.front() > k.back()) {
    for (Column& column : table.columns) std::ranges::reverse(column);
    std::ranges::reverse(table.lines);
  }
  for (std::size_t row = k.size() - 1; row > 0; --row) {
    if (k[row] > k[row - 1]) continue;
    if (!std::ranges::all_of(table.columns,
                             [&](const Column& column) { return column[row] == column[row - 1]; })) {
      throw InputError("line {}: k = {:g} is out of order; the first column must be k, rising or falling",
                       table.lines[row], k[row]);
    }
    for (Column& column : table.columns) column.erase(column.begin() + static_cast<std::ptrdiff_t>(row));
  }
  if (k[0] <= 0) {
    throw InputError("line {}: k = {:g} must be above 0; give k in h/Mpc, not its logarithm", table.lines[0],
                     k[0]);
  }
  if (k.size() < 2) throw InputError("a spectrum needs two or more rows");
}

/// Density contrasts per unit primordial curvature.
struct Responses {
  Column cold_and_baryons;
  Column all_matter;
};

Responses mix_species(const Column* cold, const Column& baryons, const Column* neutrinos,
                      const Background& background) {
  const Cosmology& cosmology = background.cosmology();
  if (cold == nullptr && cosmology.Omega_cdm > 0)
    throw InputError("the table has no column for cold dark matter");
  Responses mixed;
  for (std::size_t row = 0; row < baryons.size(); ++row) {
    const double cb =
        std::lerp(cold != nullptr ? (*cold)[row] : 0, baryons[row], cosmology.Omega_b / cosmology.Omega_cb());
    mixed.cold_and_baryons.push_back(cb);
    mixed.all_matter.push_back(
        neutrinos != nullptr ? std::lerp(cb, (*neutrinos)[row], background.Omega_nu() / background.Omega_m())
                             : cb);
  }
  return mixed;
}

Responses class_responses(const TextTable& table, const Background& background) {
  Responses mixed = mix_species(class_column(table, "d_cdm"), *class_column(table, "d_b"),
                                class_column(table, "d_ncdm[0]"), background);
  if (const Column* matter = class_column(table, "d_m")) mixed.all_matter = *matter;
  return mixed;
}

/// CAMB tabulates delta / k^2 with that k in 1/Mpc, although its first column is in h/Mpc.
Responses camb_responses(TextTable& table, const Background& background) {
  for (const std::size_t species : {1, 2, 5}) {
    for (std::size_t row = 0; row < table.columns[0].size(); ++row) {
      table.columns[species][row] *= square(table.columns[0][row] * background.cosmology().h);
    }
  }
  return mix_species(&table.columns[1], table.columns[2], &table.columns[5], background);
}

LinearPower power_of(const Column& k, const Column& responses, const Cosmology& cosmology) {
  Column P;
  for (std::size_t row = 0; row < k.size(); ++row)
    P.push_back(power_from_response(cosmology, k[row], responses[row]));
  return {k, P};
}

/// `growth` is D at the table's redshift.
LinearPower normalised(const Column& k, const Responses& responses, const Background& background,
                       double growth) {
  const Cosmology& cosmology = background.cosmology();
  const LinearPower power = power_of(k, responses.cold_and_baryons, cosmology);
  if (cosmology.sigma8) {
    if (power.k_min() > 0.01 || power.k_max() < 2) {
      throw InputError("the table covers k = {:.3g} to {:.3g} h/Mpc, but scaling to sigma8 needs 0.01 to 2",
                       power.k_min(), power.k_max());
    }
    return power.scaled(square(*cosmology.sigma8 / power_of(k, responses.all_matter, cosmology).sigma(8)));
  }
  // With A_s, a table for another redshift or cosmology would pass unnoticed, so compare with a fit.
  const std::size_t row = std::min<std::size_t>(std::ranges::lower_bound(k, 0.005) - k.begin(), k.size() - 1);
  const double expected =
      growth * large_scale_response(background) * square(k[row]) * eisenstein_hu(background)(k[row]);
  const double ratio = std::abs(responses.all_matter[row]) / expected;
  if (!(ratio > 0.8 && ratio < 1.25)) {
    throw InputError(
        "on large scales the table is {:.3g} times what this cosmology gives; check that they belong "
        "together, and give the table's redshift with --spectrum-z",
        ratio);
  }
  return power.scaled(1 / square(growth));
}

}  // namespace

TableSpectrum spectrum_from_table(TextTable table, const Background& background,
                                  std::optional<double> redshift) {
  const double z = redshift.value_or(stated_redshift(table).value_or(0));
  if (!(z >= 0 && z < 1e5)) throw InputError("the table states a redshift of {:g}", z);
  if (z > 0) log::info("the table is for z = {:g}, and is grown to today", z);
  const double growth = z > 0 ? Growth(background).D(1 / (1 + z)) : 1;
  order_by_k(table);
  const Column& k = table.columns[0];

  if (class_column(table, "d_b") != nullptr) {
    return {normalised(k, class_responses(table, background), background, growth),
            "CLASS transfer functions"};
  }
  if (table.columns.size() == 7 || table.columns.size() == 13) {
    return {normalised(k, camb_responses(table, background), background, growth), "CAMB transfer functions"};
  }
  if (table.columns.size() != 2) {
    throw InputError(
        "the table has {} columns; expected k and P, CAMB's 7 or 13, or CLASS's with their titles",
        table.columns.size());
  }
  const Column& P = table.columns[1];
  if (const auto lowest = std::ranges::min_element(P); *lowest < 0) {
    throw InputError("P = {:g} at k = {:g} is negative; give P in (Mpc/h)^3, not its logarithm", *lowest,
                     k[lowest - P.begin()]);
  }
  return {LinearPower(k, P).scaled(1 / square(growth)), "table of k and P"};
}

}  // namespace ylem
