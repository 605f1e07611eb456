find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS bind_*.cpp)
pybind11_add_module(_core NO_EXTRAS module.cpp results.cpp ${bindings})
target_link_libraries(_core PRIVATE yardplan::yardplan)
yardplan_warnings(_core)
# Nearly all of each file's compile time goes on pybind11's own templates.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

find_package(Cython MODULE REQUIRED)
include(UseCython)
cython_transpile(_replay.pyx LANGUAGE C
                 CYTHON_ARGS --module-name yardplan._replay
                 OUTPUT_VARIABLE replay_source)
python_add_library(_replay MODULE "${replay_source}" WITH_SOABI)
yardplan_exact_arithmetic(_replay)

install(TARGETS _core _replay DESTINATION yardplan)
