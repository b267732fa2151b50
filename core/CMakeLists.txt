find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(GDAL 3.6 REQUIRED)
find_package(muparser REQUIRED)
find_package(Iconv REQUIRED)
find_library(UCHARDET uchardet REQUIRED)
find_library(FFTW fftw3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB example_files CONFIGURE_DEPENDS ../resources/examples/*.csv ../resources/examples/*.wkt ../resources/examples/*.json)
add_custom_command(
  OUTPUT example_files.cpp
  COMMAND ${CMAKE_COMMAND} "-DFILES=${example_files}" -DOUTPUT=example_files.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_examples.cmake
  DEPENDS ${example_files} embed_examples.cmake
  VERBATIM)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/example_files.cpp PROPERTIES COMPILE_OPTIONS -w)

# Qt and VTK are neither linked nor on the include path, so the core cannot come to depend on them.
add_library(stipple_core STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/example_files.cpp)
target_include_directories(stipple_core PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(stipple_core
  PUBLIC STIPPLE_VERSION="${PROJECT_VERSION}"
  # Boost 1.74 would otherwise snap coordinates to integers, and warn about its own old headers.
  PRIVATE BOOST_GEOMETRY_NO_ROBUSTNESS BOOST_ALLOW_DEPRECATED_HEADERS)
target_link_libraries(stipple_core
  PRIVATE Boost::headers Eigen3::Eigen TBB::tbb hwy::hwy hwy::hwy_contrib nlohmann_json::nlohmann_json
          GDAL::GDAL muparser::muparser Iconv::Iconv ${UCHARDET} ${FFTW})
