add_library(yardplan STATIC)
file(GLOB parts CONFIGURE_DEPENDS src/*/CMakeLists.txt)
foreach(part ${parts})
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
add_library(yardplan::yardplan ALIAS yardplan)
target_compile_features(yardplan PUBLIC cxx_std_17)
target_include_directories(
  yardplan
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
  PRIVATE src)
set_target_properties(yardplan PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
yardplan_exact_arithmetic(yardplan)
yardplan_warnings(yardplan)

# On Windows, GCC stores wide vectors on a stack that it has not aligned for them (its bug 54412).
# The assembler can turn those stores into unaligned ones, from binutils 2.38 on.
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move YARDPLAN_HAS_UNALIGNED_MOVES)
  if(YARDPLAN_HAS_UNALIGNED_MOVES)
    target_compile_options(yardplan PRIVATE -Wa,-muse-unaligned-vector-move)
  else()
    target_compile_definitions(yardplan PRIVATE YARDPLAN_SCALAR_ONLY)
  endif()
endif()

if(YARDPLAN_TESTS)
  add_subdirectory(tests)
endif()

# A wheel carries the extension modules alone.
if(NOT SKBUILD)
  include(CMakePackageConfigHelpers)
  include(GNUInstallDirs)
  set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/yardplan)
  write_basic_package_version_file(yardplanConfigVersion.cmake COMPATIBILITY SameMajorVersion)
  install(TARGETS yardplan EXPORT yardplan)
  install(DIRECTORY include/ DESTINATION include)
  install(EXPORT yardplan NAMESPACE yardplan:: FILE yardplanConfig.cmake DESTINATION ${config_dir})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/yardplanConfigVersion.cmake DESTINATION ${config_dir})
endif()
