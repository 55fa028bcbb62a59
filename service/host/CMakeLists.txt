set(portable_host_sources channel_transfer.cpp host.cpp requests.cpp usb_link.cpp)
if(WIN32)
    list(TRANSFORM portable_host_sources PREPEND ../)
    add_subdirectory(windows)
    return()
endif()

add_library(wia_win32 OBJECT
    linux/win32/devices.cpp
    linux/win32/files.cpp
    linux/win32/handles.cpp
    linux/win32/memory.cpp
    linux/win32/registry.cpp
    linux/win32/synchronization.cpp
    linux/win32/system.cpp
    linux/win32/text.cpp)
target_link_libraries(wia_win32 PUBLIC wia_system Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(wia_win32 PROPERTIES UNITY_BUILD ON)

add_executable(wia-host ${portable_host_sources} linux/crash_report.cpp linux/main.cpp linux/usb_device.cpp)
target_link_libraries(wia-host PRIVATE wia_engine wia_usb_port wia_win32 wia_protocol)
# A driver's helper and Win32 symbols resolve against the host.
set_target_properties(wia-host PROPERTIES ENABLE_EXPORTS ON UNITY_BUILD ON)

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES backtrace)
check_cxx_source_compiles("#include <backtrace.h>
int main() { return backtrace_create_state(0, 0, 0, 0) != 0; }" WIAD_HAS_LIBBACKTRACE)
if(WIAD_HAS_LIBBACKTRACE)
    target_compile_definitions(wia-host PRIVATE WIAD_HAS_LIBBACKTRACE)
    target_link_libraries(wia-host PRIVATE backtrace)
endif()
