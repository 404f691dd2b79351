# Other builds only check these files.
add_library(phi2_page OBJECT EXCLUDE_FROM_ALL)
phi2_configure(phi2_page)
phi2_add_folders(phi2_page .)
target_link_libraries(phi2_page PUBLIC phi2_gui)
if(NOT EMSCRIPTEN)
    return()
endif()

set(here "${CMAKE_CURRENT_SOURCE_DIR}")
set(fonts /usr/share/fonts/truetype/dejavu)
set(PHI2_FONTS ${fonts} CACHE PATH "The folder with DejaVuSans.ttf and DejaVuSansMono.ttf, which the page carries")
add_executable(phi2-web)
target_link_libraries(phi2-web PRIVATE phi2_page)
set_target_properties(phi2-web PROPERTIES OUTPUT_NAME phi2 RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
    LINK_DEPENDS "${here}/files.js;${here}/page.js;${here}/imports.js")
target_link_options(phi2-web PRIVATE --no-entry -O2
    -Wno-version-check  # of Binaryen: see tools/package/web.sh
    "SHELL:--pre-js '${here}/files.js' --pre-js '${here}/page.js' --js-library '${here}/imports.js'"
    "SHELL:--embed-file '${PHI2_FONTS}/DejaVuSans.ttf@${fonts}/DejaVuSans.ttf'"
    "SHELL:--embed-file '${PHI2_FONTS}/DejaVuSansMono.ttf@${fonts}/DejaVuSansMono.ttf'"
    -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=50  # or it would merge the fast paths into their caller
    -sENVIRONMENT=web -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=8MB
    -sEXPORTED_FUNCTIONS=_phi2_start,_phi2_turn,_phi2_resize,_phi2_take_files,_phi2_include_named,_phi2_complain,_SDL_SetClipboardText,_malloc,_free
    # SDL's own JavaScript uses most of these.
    -sEXPORTED_RUNTIME_METHODS=ENV,dynCall,autoResumeAudioContext,stringToNewUTF8,stringToUTF8,UTF8ToString,createContext)
