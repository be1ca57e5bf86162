cmake_minimum_required(VERSION 3.16)
project(TeaTimer LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_AUTOMOC ON)

find_package(Qt6 REQUIRED COMPONENTS Core Widgets)

add_subdirectory(brewing)
add_subdirectory(app)
