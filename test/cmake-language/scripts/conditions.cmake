set(on ON)
set(off OFF)
set(word hello)
set(hello world)
set(lost x-NOTFOUND)
set(list a "" b)
set(empty "")
set(zero 0)
set(conditions
  [[on]] [[off]] [[word]] [["word"]] [[lost]] [[missing]] [[2]] [[0.0]] [[-1]] [[yes]] [[Ignore]]
  [[NOT off]] [[NOT on OR on]] [[on OR on AND off]] [[off AND on OR on]] [[on AND (off OR (on))]]
  [[NOT (on AND off)]] [[${empty}]] [[list]] [[zero]] [[word STREQUAL hello]]
  [[word STREQUAL "hello"]] [["${word}" STREQUAL "hello"]] [[${word} STREQUAL world]]
  [[NOT word STREQUAL "x"]] [[missing STREQUAL ""]] [[empty STREQUAL ""]] [[a STRLESS b]]
  [[10 GREATER 9]] [[1.5 LESS_EQUAL 1.50]] [[x EQUAL 0]] [[zero EQUAL 0]] [[3x EQUAL 3]]
  [[1.10 VERSION_GREATER 1.9]] [[1.0 VERSION_EQUAL 1]] [[1.2-rc VERSION_LESS 1.2.1]]
  [[missing VERSION_LESS 1]] [[a IN_LIST list]] [["" IN_LIST list]] [[c IN_LIST list]]
  [[DEFINED empty]] [[DEFINED missing]] [[DEFINED ENV{PATH}]] [[DEFINED CACHE{on}]]
  [[COMMAND show]] [[COMMAND List]] [[COMMAND nothing]] [[POLICY CMP0100]] [[POLICY CMP0999]]
  [[EXISTS ${CMAKE_SOURCE_DIR}/src]] [[EXISTS ""]] [[IS_DIRECTORY ${CMAKE_SOURCE_DIR}/src/a.cpp]]
  [[IS_ABSOLUTE /a]] [[IS_ABSOLUTE a]] [[word MATCHES "^h(e)(x)?(l+)"]] [[${empty} MATCHES a]]
  [["a//b" PATH_EQUAL "a/b"]] [[TARGET none]] [["NOT" STREQUAL "NOT"]] [[()]]
)
foreach(condition IN LISTS conditions)
  cmake_language(EVAL CODE "if(${condition})\nset(r yes)\nelse()\nset(r no)\nendif()")
  show(condition r)
endforeach()
if(word MATCHES "^h(e)(x)?(l+)")
  show(CMAKE_MATCH_0 CMAKE_MATCH_1 CMAKE_MATCH_3 CMAKE_MATCH_COUNT)
endif()
if(word MATCHES "z")
elseif(on)
  show(CMAKE_MATCH_1 CMAKE_MATCH_COUNT)
endif()
