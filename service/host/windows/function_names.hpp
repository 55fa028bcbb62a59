// The two FunctionNamers.
#pragma once

#include "backtrace.hpp"

namespace wia {

// From the module's symbol table, a PDB beside it, or its exports, with file and line if it has them. It needs the
// heap, and may need the loader lock.
void name_from_files(const CodeModule& module, DWORD64 start, DWORD64 address, ReportLine& line);
// From the exports of the module in memory. It needs neither.
void name_from_exports(const CodeModule& module, DWORD64 start, DWORD64 address, ReportLine& line);

}  // namespace wia
