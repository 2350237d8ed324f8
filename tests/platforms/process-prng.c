/* bcryptprimitives.dll for Wine 8, which lacks it. Windows has it, and Rust takes its random numbers from it. */

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T size) {
    return RtlGenRandom(bytes, (ULONG)size);
}
