add_library(brewing STATIC
    include/tea.h
    src/countdown.cpp
)
target_include_directories(brewing PUBLIC include)
target_link_libraries(brewing PUBLIC Qt6::Core)
