// Which vector instructions the kernels use. Highway picks the best that the processor has.
#pragma once

#include <string>
#include <vector>

namespace ylem {

/// The instruction sets that this build can use on this processor, best first.
[[nodiscard]] std::vector<std::string> simd_targets();

/// The one in use.
[[nodiscard]] std::string simd_target();

/// Makes the kernels use one of `simd_targets()`.
void use_simd_target(const std::string& name);

}  // namespace ylem
