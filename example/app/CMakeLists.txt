add_executable(teatimer
    main.cpp
    teas.qrc
    timerwindow.cpp
    timerwindow.h
    timerwindow.ui
)
set_target_properties(teatimer PROPERTIES AUTOUIC ON AUTORCC ON)
target_link_libraries(teatimer PRIVATE brewing Qt6::Widgets)
