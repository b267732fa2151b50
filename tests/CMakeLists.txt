find_package(Qt6 REQUIRED COMPONENTS Test)
find_package(Boost REQUIRED)
find_package(hwy REQUIRED)
find_package(benchmark REQUIRED)
find_program(XVFB_RUN xvfb-run)

set(CMAKE_AUTOMOC ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_library(stipple_test_support STATIC support/oracle.cpp support/random_patterns.cpp support/files.cpp)
target_link_libraries(stipple_test_support PUBLIC stipple_core Qt6::Test Boost::headers)
target_compile_definitions(stipple_test_support PRIVATE
  STIPPLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" STIPPLE_CLI="$<TARGET_FILE:stipple-cli>")
add_dependencies(stipple_test_support stipple-cli)

# stipple_test(core/pairs/engine [DISPLAY] [libraries...]) builds and runs core/pairs/engine_test.cpp.
function(stipple_test path)
  cmake_parse_arguments(TEST DISPLAY "" "" ${ARGN})
  cmake_path(GET path FILENAME name)
  add_executable(${name}_test ${path}_test.cpp)
  target_link_libraries(${name}_test PRIVATE stipple_test_support ${TEST_UNPARSED_ARGUMENTS})
  if(TEST_DISPLAY)
    add_test(NAME ${path} COMMAND ${XVFB_RUN} -a -s "-screen 0 1600x1000x24" $<TARGET_FILE:${name}_test>)
    set_tests_properties(${path} PROPERTIES ENVIRONMENT "QT_QPA_PLATFORM=xcb;QT_SCALE_FACTOR=1")
  else()
    add_test(NAME ${path} COMMAND ${name}_test)
  endif()
endfunction()

stipple_test(core/geometry/window)
stipple_test(core/geometry/window_tables)
stipple_test(core/pairs/engine hwy::hwy)
stipple_test(core/estimators/product_density)
stipple_test(core/analysis/statistic)
stipple_test(app/cli)

add_executable(stipple-bench bench/main.cpp bench/product_density.cpp)
target_link_libraries(stipple-bench PRIVATE stipple_test_support benchmark::benchmark)
set_target_properties(stipple-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
