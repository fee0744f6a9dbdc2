# Defines Luroth::luroth, the shared library, and Luroth::static. The installed folder may be moved.
if(TARGET Luroth::luroth)
  return()
endif()
get_filename_component(_luroth_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(Luroth::luroth SHARED IMPORTED)
set_target_properties(Luroth::luroth PROPERTIES
  IMPORTED_LOCATION "${_luroth_prefix}/lib/libluroth.so.@VERSION@"
  IMPORTED_SONAME "@SONAME@"
  INTERFACE_INCLUDE_DIRECTORIES "${_luroth_prefix}/include")

add_library(Luroth::static STATIC IMPORTED)
set_target_properties(Luroth::static PROPERTIES
  IMPORTED_LOCATION "${_luroth_prefix}/lib/libluroth.a"
  INTERFACE_INCLUDE_DIRECTORIES "${_luroth_prefix}/include"
  INTERFACE_LINK_LIBRARIES "pthread;dl;m")

unset(_luroth_prefix)
