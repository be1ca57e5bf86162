#include "dial.h"

Dial::Dial() {}

int main() { Dial dial; }
