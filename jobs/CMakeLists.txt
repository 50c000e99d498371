file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(jordan_jobs STATIC ${sources})
target_link_libraries(jordan_jobs PUBLIC jordan_core fmt::fmt simdjson::simdjson ZLIB::ZLIB
                      PRIVATE EXPAT::EXPAT jordan_found::UTF8PROC)
target_include_directories(jordan_jobs SYSTEM PRIVATE ${ZIP_INCLUDE_DIR} ${MATIO_INCLUDE_DIR})
target_compile_definitions(jordan_jobs PRIVATE JORDAN_ZIP_LIBRARY="${ZIP_RUNTIME}" JORDAN_MATIO_LIBRARY="${MATIO_RUNTIME}")
