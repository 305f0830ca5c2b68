# Each folder is one tool. All but its main.cpp also forms a library, for the unit tests.
add_custom_target(tools)
foreach(tool ic-gen nbody-hydro powerspec halofind density-maps snaptool)
  file(GLOB sources CONFIGURE_DEPENDS ${tool}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${tool}-parts STATIC ${sources})
  target_include_directories(${tool}-parts PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${tool}-parts PUBLIC ylem)

  add_executable(${tool} ${tool}/main.cpp)
  target_link_libraries(${tool} PRIVATE ${tool}-parts)
  set_target_properties(${tool} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${YLEM_BIN})
  add_dependencies(tools ${tool})
endforeach()

if(YLEM_PYTHON)
  file(GLOB modules CONFIGURE_DEPENDS quicklook/*.py)
  foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    configure_file(${module} ${PROJECT_BINARY_DIR}/lib/ylem/quicklook/${name} COPYONLY)
  endforeach()
  configure_file(quicklook/launcher.in ${YLEM_BIN}/quicklook @ONLY
                 FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endif()
