#include "counter.h"

int Counter::value() const { return 0; }
