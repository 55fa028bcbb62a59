#include "status.hpp"

#include <cstdio>

#include <wiadef.h>
#include <stierr.h>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::sane {
namespace {

constexpr std::pair<HRESULT, SANE_Status> statuses[] = {
    {WIA_ERROR_PAPER_EMPTY, SANE_STATUS_NO_DOCS},
    {WIA_ERROR_PAPER_JAM, SANE_STATUS_JAMMED},
    {WIA_ERROR_PAPER_PROBLEM, SANE_STATUS_JAMMED},
    {WIA_ERROR_MULTI_FEED, SANE_STATUS_JAMMED},
    {WIA_ERROR_COVER_OPEN, SANE_STATUS_COVER_OPEN},
    {WIA_ERROR_BUSY, SANE_STATUS_DEVICE_BUSY},
    {WIA_ERROR_WARMING_UP, SANE_STATUS_DEVICE_BUSY},
    {WIA_ERROR_DEVICE_LOCKED, SANE_STATUS_DEVICE_BUSY},
    {STIERR_DEVICE_LOCKED, SANE_STATUS_DEVICE_BUSY},
    {E_ABORT, SANE_STATUS_CANCELLED},
    {E_ACCESSDENIED, SANE_STATUS_ACCESS_DENIED},
    {E_INVALIDARG, SANE_STATUS_INVAL},
    {E_NOTIMPL, SANE_STATUS_UNSUPPORTED},
    {E_OUTOFMEMORY, SANE_STATUS_NO_MEM},
};

SANE_Status status_of(const std::exception& failure) {
    if (dynamic_cast<const std::bad_alloc*>(&failure)) return SANE_STATUS_NO_MEM;
    const auto* error = dynamic_cast<const Error*>(&failure);
    if (!error) return SANE_STATUS_IO_ERROR;
    for (const auto& [code, status] : statuses) {
        if (code == error->code()) return status;
    }
    return error->blame() == Error::Blame::user ? SANE_STATUS_INVAL : SANE_STATUS_IO_ERROR;
}

}  // namespace

SANE_Status report(const std::exception& failure) {
    const SANE_Status status = status_of(failure);
    const bool says_it_all =
        status == SANE_STATUS_NO_DOCS || status == SANE_STATUS_CANCELLED || status == SANE_STATUS_NO_MEM;
    if (!says_it_all) std::fprintf(stderr, "[wia] %s\n", printable(failure.what()).c_str());
    return status;
}

}  // namespace wia::sane
