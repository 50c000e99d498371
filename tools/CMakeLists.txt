file(GLOB sources CONFIGURE_DEPENDS planted/*.cpp)
add_library(jordan_planted STATIC ${sources})
target_link_libraries(jordan_planted PUBLIC jordan_core)

file(GLOB sources CONFIGURE_DEPENDS flags/*.cpp cli/*.cpp bench/*.cpp)
list(FILTER sources EXCLUDE REGEX "main\\.cpp$")
add_library(jordan_tools STATIC ${sources})
target_link_libraries(jordan_tools PUBLIC jordan_engine jordan_planted Boost::program_options)
target_compile_definitions(jordan_tools PRIVATE
    JORDAN_VERSION="${PROJECT_VERSION}" JORDAN_HIGHWAY_VERSION="${highway_version}")
# Nothing here is hot, and it compiles in half the time.
target_compile_options(jordan_tools PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(jordan cli/main.cpp)
target_link_libraries(jordan PRIVATE jordan_tools)

if(TARGET jordan_ranks)
    add_executable(jordan-mpi cli/mpi_main.cpp)
    target_link_libraries(jordan-mpi PRIVATE jordan_tools jordan_ranks)
endif()

if(JORDAN_TESTS)
    find_package(benchmark QUIET)
    if(benchmark_FOUND)
        add_executable(jordan-kernel-bench bench/kernels_main.cpp)
        target_link_libraries(jordan-kernel-bench PRIVATE jordan_engine benchmark::benchmark)
    endif()
endif()
