// agcd for C++17: owning types over agcd.h, which documents what each call does.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A call that can fail returns expected<T>. Test it, or call value(), which throws agcd::error; with
// exceptions off it aborts instead. A span that a result gives keeps that result alive, and a curve keeps the
// temporaries that it is made from. Any other span or curve borrows.
#ifndef AGCD_HPP
#define AGCD_HPP

#if __cplusplus < 201703L && (!defined(_MSVC_LANG) || _MSVC_LANG < 201703L)
#error "agcd.hpp needs C++17 or later; agcd.h works with any standard"
#else
#include "agcd/curves.hpp"
#include "agcd/polynomials.hpp"
#include "agcd/regions.hpp"
#include "agcd/sections.hpp"
#include "agcd/splines.hpp"
#include "agcd/surfaces.hpp"
#endif

#endif
