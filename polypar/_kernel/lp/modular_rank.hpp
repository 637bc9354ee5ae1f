// Linear independence, proved by elimination modulo a prime, in which integers do not grow.
#pragma once

#include "integers/rows.hpp"

namespace polypar {

// Independent rows, the earliest first, as judged modulo a prime. They are truly independent, but
// where the prime divides a minor they may span less than all rows do.
std::vector<int> rows_independent_modulo_prime(const Rows& matrix);

}  // namespace polypar
