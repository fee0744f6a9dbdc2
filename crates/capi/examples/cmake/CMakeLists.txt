cmake_minimum_required(VERSION 3.16)
project(cylinder LANGUAGES CXX)

find_package(Luroth 0.1 REQUIRED)

add_executable(cylinder cylinder.cpp)
target_compile_features(cylinder PRIVATE cxx_std_14)
target_link_libraries(cylinder PRIVATE Luroth::luroth)

add_executable(cylinder-static cylinder.cpp)
target_compile_features(cylinder-static PRIVATE cxx_std_14)
target_link_libraries(cylinder-static PRIVATE Luroth::static)
