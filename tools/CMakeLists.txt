file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp bench/*.cpp)
list(FILTER sources EXCLUDE REGEX "main\\.cpp$")
add_library(jordan_tools STATIC ${sources})
target_link_libraries(jordan_tools PUBLIC jordan_engine Boost::program_options)
set_source_files_properties(cli/command_line.cpp PROPERTIES
    COMPILE_DEFINITIONS "JORDAN_VERSION=\"${PROJECT_VERSION}\";JORDAN_HIGHWAY_VERSION=\"${highway_version}\"")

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
        target_link_libraries(jordan-kernel-bench PRIVATE jordan_core benchmark::benchmark)
    endif()
endif()
