#include <gsl/gsl_sf_hyperg.h>

#include "cosmology/growth.hpp"
#include "cosmology/mass_function.hpp"
#include "ic-gen/spectrum.hpp"
#include "io/cosmology_file.hpp"
#include "samples.hpp"

namespace ylem {
namespace {

TEST(Background, AgreesWithClass) {
  // CLASS 3.3.4 for the same parameters.
  const Background planck(load_cosmology("planck18"));
  EXPECT_NEAR(planck.Omega_nu(), 0.001419768, 2e-7);
  EXPECT_NEAR(planck.Omega_de(), 0.6847006, 2e-7);
  EXPECT_NEAR(planck.H(1 / 1.2) * 0.6736, 74.6926592, 1e-5);
  EXPECT_NEAR(planck.comoving_distance(1 / 1.2) / 0.6736, 846.819309, 1e-3);
  EXPECT_NEAR(Growth(planck).D(1 / 1.2), 0.899430047, 3e-5);
  EXPECT_NEAR(Growth(planck).f(1 / 1.2), 0.636408977, 3e-5);
}

TEST(Background, HasMattigsDistancesInCurvedSpace) {
  for (const double Omega : {0.3, 1.8}) {
    const double z = 2.5;
    const double mattig =
        2 * (Omega * z + (Omega - 2) * (std::sqrt(1 + Omega * z) - 1)) / (square(Omega) * (1 + z));
    const Background background(header_cosmology(0.6, Omega, 0, 0));
    EXPECT_NEAR(background.transverse_distance(1 / (1 + z)) * constants::H0 / constants::c, mattig, 1e-10);
  }
}

TEST(Background, OfEachNamedModelHasItsMatterDensity) {
  const std::map<std::string, double> Omega_m{{"chdm", 1},   {"hdm", 1},           {"lcdm", 0.3},
                                              {"ocdm", 0.3}, {"planck18", 0.3152}, {"scdm", 1}};
  EXPECT_EQ(cosmology_names().size(), Omega_m.size());
  for (const auto& [name, value] : Omega_m)
    EXPECT_NEAR(Background(load_cosmology(name)).Omega_m(), value, 1e-3) << name;
}

TEST(Growth, IsExactInEinsteinDeSitter) {
  const Growth growth(Background(header_cosmology(0.5, 1, 0, 0)));
  EXPECT_NEAR(growth.D(0.02), 0.02, 1e-10);
  EXPECT_NEAR(growth.D2(0.02), -3.0 / 7 * square(0.02), 1e-11);
  EXPECT_NEAR(growth.f(0.3), 1, 1e-8);
  EXPECT_NEAR(growth.f2(0.3), 2, 1e-8);
}

TEST(Growth, FollowsTheClosedFormOfAnOpenUniverse) {
  const auto exact = [](double a) {
    const double x = a * 0.7 / 0.3;
    return 1 + 3 / x + 3 * std::sqrt((1 + x) / cube(x)) * std::log(std::sqrt(1 + x) - std::sqrt(x));
  };
  EXPECT_NEAR(Growth(Background(header_cosmology(0.7, 0.3, 0, 0))).D(0.1), exact(0.1) / exact(1), 1e-7);
}

TEST(Growth, FollowsTheHypergeometricFormForConstantW) {
  Cosmology cosmology = header_cosmology(0.7, 0.6, 0, 0.4);
  const double w = cosmology.w0 = -0.8;
  const auto exact = [&](double a) {
    return a * gsl_sf_hyperg_2F1((w - 1) / (2 * w), -1 / (3 * w), 1 - 5 / (6 * w),
                                 -std::pow(a, -3 * w) * 0.4 / 0.6);
  };
  EXPECT_NEAR(Growth(Background(cosmology)).D(0.25), exact(0.25) / exact(1), 1e-7);
}

TEST(Growth, FollowsMeszarosUnderRadiation) {
  const Background background(load_cosmology("scdm"));
  const double offset = 2.0 / 3 * background.Omega_radiation();
  const Growth growth(background);
  EXPECT_NEAR(growth.D(1e-4) / growth.D(1e-2), (1e-4 + offset) / (1e-2 + offset), 1e-6);
}

TEST(LinearPower, HasTheVarianceOfAPowerLaw) {
  for (const double index : {-2.0, -1.3, 0.0}) {
    EXPECT_NEAR(power_law(index, 0.8).sigma(3) / (0.8 * std::pow(3.0 / 8, -(index + 3) / 2)), 1, 1e-4)
        << index;
  }
}

TEST(LinearPower, FromTheFitIsCloseToClassAtTheSameAs) {
  Cosmology cosmology = load_cosmology("planck18");
  cosmology.sigma8.reset();
  cosmology.A_s = 2.1e-9;
  const Background background(cosmology);
  const LinearPower power = fitted_power(background, eisenstein_hu(background));
  EXPECT_NEAR(power(1.048952941474e-05) / 47.87539467, 1, 0.003);
  EXPECT_NEAR(power.sigma(8) / 0.814777, 1, 0.03);  // the fit lets the neutrinos cluster
}

TEST(LinearPower, LosesSmallScalesWithWarmAndHotMatter) {
  const Background background(load_cosmology("scdm"));
  for (const auto& transfer : {bbks_cold(background), bbks_warm(background, 100), bbks_hot(background)}) {
    EXPECT_NEAR(transfer(1e-6), 1, 1e-4);
  }
  // The fits at q = 1.
  EXPECT_NEAR(bbks_cold(background)(0.5), 0.07322, 1e-5);
  EXPECT_NEAR(bbks_warm(background, 100)(0.5), 0.07030, 1e-5);
  EXPECT_NEAR(bbks_hot(background)(0.5), 0.001962, 1e-6);
}

TEST(MassFunction, MatchesTinkersFormulaForAPowerLaw) {
  const Background background(header_cosmology(0.5, 1, 0, 0));
  const double mass = 4 * pi / 3 * cube(8.0) * constants::rho_crit0;
  const TinkerMassFunction tinker(power_law(-1.5, 1.6), background, 0.5, mass / 10, mass * 10);
  const double sigma = 0.8;
  const double knee = 2.57 * std::pow(2, -0.01068);
  const double f = 0.186 * std::pow(2, -0.14) * (std::pow(sigma / knee, -1.47 * std::pow(2, -0.06)) + 1) *
                   std::exp(-1.19 / square(sigma));
  EXPECT_NEAR(tinker(mass, 200) / (f * constants::rho_crit0 / mass * 1.5 / 6), 1, 1e-3);
  EXPECT_NEAR(virial_overdensity(background, 0.5), 177.65, 0.01);
}

}  // namespace
}  // namespace ylem
