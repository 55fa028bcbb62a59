# A script that writes three lines to `file`: the address of the checkout in `source`, its commit, and whether others can
# fetch that from there. The first two may be empty.
cmake_path(ABSOLUTE_PATH source)
function(ask_git variable)
    if(NOT ${variable} AND EXISTS ${source}/.git)
        execute_process(COMMAND git -C ${source} ${ARGN} OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
        set(${variable} "${answer}" PARENT_SCOPE)
    endif()
endfunction()
set(published ${commit})
ask_git(published branch --remotes --contains HEAD)
ask_git(url remote get-url origin)
ask_git(commit rev-parse --verify HEAD)

# A runner has no SSH key, and a password must not end up in someone's workflow.
string(REGEX REPLACE "^ssh://([^/]*@)?([^/:]+)(:[0-9]+)?/" "https://\\2/" url "${url}")
string(REGEX REPLACE "^[^/@]+@([^/:]+):/?" "https://\\1/" url "${url}")
string(REGEX REPLACE "^(https?://)[^/]*@" "\\1" url "${url}")
set(reach private)
if(url MATCHES "^https?://" AND published)
    set(reach public)
endif()
file(WRITE ${file} "${url}\n${commit}\n${reach}\n")
