#include <cstdio>

const char* broken_rule();

int main() {
  if (const char* const rule = broken_rule()) {
    std::puts(rule);
    return 1;
  }
}
