add_executable(pair-ceiling pair_ceiling.cpp)
target_include_directories(pair-ceiling PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pair-ceiling PRIVATE ylem)
set_target_properties(pair-ceiling PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

file(CONFIGURE OUTPUT run @ONLY CONTENT [[
#!/bin/sh
exec "@YLEM_PYTHON@" -B "@CMAKE_CURRENT_SOURCE_DIR@/bench.py" --build "@PROJECT_BINARY_DIR@" --mpiexec "@MPIEXEC_EXECUTABLE@" "$@"
]])
file(COPY ${CMAKE_CURRENT_BINARY_DIR}/run DESTINATION ${PROJECT_BINARY_DIR}/bench
     FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
