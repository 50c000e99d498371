file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(jordan_jobs STATIC ${sources})
target_link_libraries(jordan_jobs PUBLIC jordan_core fmt::fmt simdjson::simdjson jordan_found::XXHASH ZLIB::ZLIB)
