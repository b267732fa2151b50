# Debian's VTK Qt module is built for Qt 5, so it is not among these: scene_widget.cpp hosts VTK instead.
find_package(VTK 9.1 REQUIRED QUIET COMPONENTS CommonCore CommonDataModel FiltersCore FiltersGeneral RenderingCore RenderingOpenGL2)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h */*.cpp */*.h)
add_library(stipple_views STATIC ${sources})
set_target_properties(stipple_views PROPERTIES AUTOMOC ON)
target_link_libraries(stipple_views PUBLIC stipple_core Qt6::Widgets Qt6::OpenGLWidgets PRIVATE Qt6::Svg ${VTK_LIBRARIES})
stipple_compile_by_folder(stipple_views)
vtk_module_autoinit(TARGETS stipple_views MODULES ${VTK_LIBRARIES})
