/* Interlocked operations, critical sections and events. */
#pragma once

#include <pthread.h>
#include <win32/types.h>

#define INFINITE 0xFFFFFFFFU
#define WAIT_OBJECT_0 0U
#define WAIT_TIMEOUT 258U
#define WAIT_FAILED 0xFFFFFFFFU

/* Macros, so that they take a LONG or a ULONG. */
#define InterlockedIncrement(target) __atomic_add_fetch(target, 1, __ATOMIC_SEQ_CST)
#define InterlockedDecrement(target) __atomic_sub_fetch(target, 1, __ATOMIC_SEQ_CST)
#define InterlockedExchange(target, value) __atomic_exchange_n(target, value, __ATOMIC_SEQ_CST)
#define InterlockedExchangeAdd(target, value) __atomic_fetch_add(target, value, __ATOMIC_SEQ_CST)
#define InterlockedCompareExchange(target, value, expected) __sync_val_compare_and_swap(target, expected, value)

typedef struct _CRITICAL_SECTION {
    pthread_mutex_t mutex;
} CRITICAL_SECTION, *PCRITICAL_SECTION, *LPCRITICAL_SECTION;

WINBASEAPI void InitializeCriticalSection(LPCRITICAL_SECTION section);
WINBASEAPI BOOL InitializeCriticalSectionAndSpinCount(LPCRITICAL_SECTION section, DWORD spins);
WINBASEAPI void DeleteCriticalSection(LPCRITICAL_SECTION section);
WINBASEAPI void EnterCriticalSection(LPCRITICAL_SECTION section);
WINBASEAPI BOOL TryEnterCriticalSection(LPCRITICAL_SECTION section);
WINBASEAPI void LeaveCriticalSection(LPCRITICAL_SECTION section);

/* Events have no names: one that is given a name fails with ERROR_NOT_SUPPORTED. */
WINBASEAPI HANDLE CreateEventA(LPSECURITY_ATTRIBUTES security, BOOL manual_reset, BOOL signalled, LPCSTR name);
WINBASEAPI HANDLE CreateEventW(LPSECURITY_ATTRIBUTES security, BOOL manual_reset, BOOL signalled, LPCWSTR name);
WINBASEAPI BOOL SetEvent(HANDLE event);
WINBASEAPI BOOL ResetEvent(HANDLE event);
WINBASEAPI DWORD WaitForSingleObject(HANDLE event, DWORD milliseconds);
WINBASEAPI DWORD WaitForMultipleObjects(DWORD count, const HANDLE* events, BOOL all, DWORD milliseconds);
WINBASEAPI void Sleep(DWORD milliseconds);

#define CreateEvent WIN32_GENERIC(CreateEvent)
