cmake_minimum_required(VERSION 3.22)
project(jordan_example LANGUAGES CXX)

# With -DJORDAN_GIT=<url> the library is fetched and built here. Otherwise the installed one is used.
if(JORDAN_GIT)
    include(FetchContent)
    FetchContent_Declare(jordan GIT_REPOSITORY ${JORDAN_GIT} GIT_TAG main)
    FetchContent_MakeAvailable(jordan)
else()
    find_package(jordan 1.0 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE jordan::jordan)
