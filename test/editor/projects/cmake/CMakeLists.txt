cmake_minimum_required(VERSION 3.16)
project(Story LANGUAGES CXX)
set(CMAKE_AUTOMOC ON)
find_package(Qt6 REQUIRED COMPONENTS Core)

add_library(counting STATIC lib/counter.cpp lib/counter.h lib/timer.cpp)
target_include_directories(counting PUBLIC lib lib/include)
target_link_libraries(counting PUBLIC Qt6::Core)

add_executable(app main.cpp)
target_link_libraries(app PRIVATE counting)
