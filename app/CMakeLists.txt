find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The flags that both programs take.
add_library(stipple_flags STATIC cli/flags.cpp)
target_link_libraries(stipple_flags PUBLIC stipple_core CLI11::CLI11)

add_executable(stipple-cli cli/main.cpp cli/reports.cpp)
target_link_libraries(stipple-cli PRIVATE stipple_flags nlohmann_json::nlohmann_json)
