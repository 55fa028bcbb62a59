# A script that writes two lines to `file`: the address and the commit of the checkout in `source`. Either may be empty.
cmake_path(ABSOLUTE_PATH source)
function(ask_git variable)
    if(NOT ${variable} AND EXISTS ${source}/.git)
        execute_process(COMMAND git -C ${source} ${ARGN} OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
        set(${variable} "${answer}" PARENT_SCOPE)
    endif()
endfunction()
ask_git(url remote get-url origin)
ask_git(commit rev-parse --verify HEAD)

# A runner has no SSH key, and a password must not end up in someone's workflow.
string(REGEX REPLACE "^ssh://([^/]*@)?([^/:]+)(:[0-9]+)?/" "https://\\2/" url "${url}")
string(REGEX REPLACE "^[^/@]+@([^/:]+):/?" "https://\\1/" url "${url}")
string(REGEX REPLACE "^(https?://)[^/]*@" "\\1" url "${url}")
file(WRITE ${file} "${url}\n${commit}\n")
