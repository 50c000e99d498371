file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "vector_kernels")
add_library(jordan_core STATIC ${sources})
target_include_directories(jordan_core PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(jordan_core SYSTEM PUBLIC ${ARB_INCLUDE_DIR})
target_link_libraries(jordan_core PUBLIC jordan_found::FLINT jordan_found::GMP jordan_found::XXHASH PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(jordan_core PRIVATE JORDAN_ARB_LIBRARY="${ARB_RUNTIME}")

# One source, compiled for each instruction set. The processor that runs it chooses.
function(jordan_add_kernels name)
    add_library(jordan_${name} OBJECT kernels/vector_kernels.cpp)
    target_include_directories(jordan_${name} PRIVATE ${PROJECT_SOURCE_DIR})
    target_include_directories(jordan_${name} SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
    target_compile_definitions(jordan_${name} PRIVATE
        HWY_COMPILE_ONLY_STATIC JORDAN_KERNELS=${name}_kernels JORDAN_KERNELS_NAME="${name}")
    # The reductions rest on each rounding happening where it is written.
    target_compile_options(jordan_${name} PRIVATE -fno-fast-math -ffp-contract=off ${ARGN})
    # Unoptimised, they would be a hundred times slower.
    target_compile_options(jordan_${name} PRIVATE $<$<CONFIG:Debug>:-O1>)
    # With the checks of undefined behaviour, they would take minutes to compile.
    target_compile_options(jordan_${name} PRIVATE $<$<BOOL:${JORDAN_SANITIZE}>:-fno-sanitize=undefined>)
    target_sources(jordan_core PRIVATE $<TARGET_OBJECTS:jordan_${name}>)
endfunction()

jordan_add_kernels(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    jordan_add_kernels(avx2 -march=haswell -maes)
    jordan_add_kernels(avx512 -march=skylake-avx512)
    target_compile_definitions(jordan_core PRIVATE JORDAN_X86_KERNELS)
endif()
