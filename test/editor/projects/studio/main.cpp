#include "gauge.h"

Gauge::Gauge() {}

int main() { Gauge gauge; }
