if(JORDAN_FUZZ)
    foreach(parser format matrix manifest polynomial record)
        add_executable(fuzz-${parser} fuzz/${parser}_fuzz.cpp)
        target_link_libraries(fuzz-${parser} PRIVATE jordan_jobs -fsanitize=fuzzer)
    endforeach()
    return()
endif()

find_package(GTest)
if(NOT GTest_FOUND)
    message(STATUS "GoogleTest was not found, so the tests are not built")
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp core/*.cpp jobs/*.cpp engine/*.cpp tools/*.cpp)
add_executable(jordan-tests ${sources})
target_link_libraries(jordan-tests PRIVATE jordan_tools jordan::jordan GTest::gtest_main)
target_compile_definitions(jordan-tests PRIVATE
    JORDAN_BUILD_DIR="$<TARGET_FILE_DIR:jordan>" JORDAN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The time goes in the product, so optimising the tests would only slow the build.
target_compile_options(jordan-tests PRIVATE -O0 -Wno-sign-compare)
add_dependencies(jordan-tests jordan)
if(TARGET jordan-mpi)
    target_compile_definitions(jordan-tests PRIVATE JORDAN_MPIEXEC="${MPIEXEC_EXECUTABLE}")
    add_dependencies(jordan-tests jordan-mpi)
endif()

include(GoogleTest)
gtest_discover_tests(jordan-tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
