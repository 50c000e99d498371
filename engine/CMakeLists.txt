file(GLOB sources CONFIGURE_DEPENDS machine.cpp threads.cpp ledger/*.cpp graph/*.cpp worker/*.cpp batch/*.cpp)
add_library(jordan_engine STATIC ${sources})
target_link_libraries(jordan_engine PUBLIC jordan_jobs TBB::tbb Threads::Threads)
target_compile_definitions(jordan_engine PRIVATE JORDAN_VERSION="${PROJECT_VERSION}")

if(MPI_CXX_FOUND)
    add_library(jordan_ranks STATIC mpi/crews.cpp mpi/messages.cpp mpi/ranks.cpp)
    target_link_libraries(jordan_ranks PUBLIC jordan_engine MPI::MPI_CXX)
endif()

# The public library. It shows <jordan/jordan.hpp> and nothing else, so its users need none of our dependencies' headers.
add_library(jordan_library SHARED library/calls.cpp library/matrices.cpp library/records.cpp)
add_library(jordan::jordan ALIAS jordan_library)
set_target_properties(jordan_library PROPERTIES OUTPUT_NAME jordan EXPORT_NAME jordan)
if(SKBUILD)
    # A wheel has no links, and its copy must not be taken for the system's.
    set_target_properties(jordan_library PROPERTIES OUTPUT_NAME jordan-python)
else()
    # The SONAME counts changes of the binary interface, such as a new member of Options. Source stays compatible.
    set_target_properties(jordan_library PROPERTIES VERSION 2.0.0 SOVERSION 2)
endif()
target_include_directories(jordan_library PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(jordan_library PUBLIC cxx_std_20)
target_link_libraries(jordan_library PRIVATE jordan_engine)
target_link_options(jordan_library PRIVATE LINKER:--exclude-libs,ALL)
