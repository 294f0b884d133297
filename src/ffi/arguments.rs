//! From C's pointers to references, and from values to handles.

use super::boundary::{guard, guard_value};
use super::status::agcd_status;
use crate::algebra::poly::basis::Basis;
use crate::error::{Error, Name, Result};
use std::alloc::{Layout, alloc};
use std::ptr::{null, null_mut};

#[cold]
fn unusable<T>(pointer: *const T, name: Name) -> Error {
    Error::invalid(format!("`{name}` is {}", if pointer.is_null() { "NULL" } else { "not aligned" }))
}

#[inline]
pub(super) fn check<T>(pointer: *const T, name: Name) -> Result<()> {
    if pointer.is_null() || !pointer.is_aligned() { Err(unusable(pointer, name)) } else { Ok(()) }
}

#[inline]
pub(super) unsafe fn required<'a, T>(pointer: *const T, name: &'static str) -> Result<&'a T> {
    check(pointer, Name(name, None)).map(|()| &*pointer)
}

#[inline]
pub(super) unsafe fn required_mut<'a, T>(pointer: *mut T, name: &'static str) -> Result<&'a mut T> {
    check(pointer, Name(name, None)).map(|()| &mut *pointer)
}

/// An array whose length the caller has checked against its limit. An empty one may be NULL.
#[inline]
pub(super) unsafe fn array<'a, T>(pointer: *const T, len: usize, name: Name) -> Result<&'a [T]> {
    if len == 0 { Ok(&[]) } else { check(pointer, name).map(|()| std::slice::from_raw_parts(pointer, len)) }
}

/// An output array, which may hold anything until it is filled with `blank`.
#[inline]
pub(super) unsafe fn output<'a, T: Copy>(
    pointer: *mut T,
    len: usize,
    blank: T,
    name: &'static str,
) -> Result<&'a mut [T]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check(pointer, Name(name, None))?;
    (0..len).for_each(|k| pointer.add(k).write(blank));
    Ok(std::slice::from_raw_parts_mut(pointer, len))
}

/// One output, set to `blank`.
#[inline]
pub(super) unsafe fn single<'a, T: Copy>(pointer: *mut T, blank: T, name: &'static str) -> Result<&'a mut T> {
    output(pointer, 1, blank, name).map(|slot| &mut slot[0])
}

#[inline]
pub(super) unsafe fn polynomial<'a>(
    pointer: *const f64,
    len: usize,
    basis: Basis,
    name: Name,
) -> Result<&'a [f64]> {
    basis.check_len(len, name)?;
    array(pointer, len, name)
}

/// As `Box::into_raw(Box::new(value))`, but without aborting when memory runs out.
#[inline]
pub(super) fn into_handle<T>(value: T) -> Result<*mut T> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty, and is the one that `Box` frees.
    unsafe {
        let pointer = alloc(Layout::new::<T>()).cast::<T>();
        if pointer.is_null() {
            return Err(Error::out_of_memory());
        }
        pointer.write(value);
        Ok(pointer)
    }
}

pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(Box::from_raw(handle));
    }
}

/// A call that makes a handle.
#[inline]
pub(super) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> agcd_status {
    guard(|| {
        let out = single(out, null_mut(), "out")?;
        *out = into_handle(make()?)?;
        Ok(())
    })
}

/// Lends an array to C as items of the same layout. `len` may be NULL.
#[inline]
pub(super) unsafe fn lend<T, C>(items: Option<&[T]>, len: *mut usize) -> *const C {
    const { assert!(size_of::<T>() == size_of::<C>() && align_of::<T>() == align_of::<C>()) };
    if !len.is_null() {
        len.write_unaligned(items.map_or(0, <[T]>::len));
    }
    items.map_or(null(), |items| items.as_ptr().cast())
}

/// An accessor that returns an array.
pub(super) unsafe fn access<'a, T: 'a, C>(
    len: *mut usize,
    get: impl FnOnce() -> Result<&'a [T]>,
) -> *const C {
    lend(guard_value(None, || get().map(Some)), len)
}
