QT = core
TARGET = dials
SOURCES += main.cpp
