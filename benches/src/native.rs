//! GSL, LAPACK and Open CASCADE, loaded if they are installed.

use libloading::Library;
use std::ffi::{c_char, c_int, c_void};

fn load(names: &[&str]) -> Option<&'static Library> {
    // SAFETY: these libraries have harmless initialisers.
    let library = names.iter().find_map(|name| unsafe { Library::new(name) }.ok());
    if library.is_none() {
        println!("({} is not installed, so its races are left out.)", names[0]);
    }
    library.map(|library| &*Box::leak(Box::new(library)))
}

/// Writes the real and imaginary part of each root of a polynomial of this degree.
pub fn gsl_roots(degree: usize) -> Option<impl Fn(&[f64], &mut Vec<f64>)> {
    type Allocate = unsafe extern "C" fn(usize) -> *mut c_void;
    type Solve = unsafe extern "C" fn(*const f64, usize, *mut c_void, *mut f64) -> c_int;
    let library = load(&["libgsl.so"])?;
    // SAFETY: the signatures are those of gsl_poly.h, and the lengths are checked.
    unsafe {
        let workspace = library.get::<Allocate>(b"gsl_poly_complex_workspace_alloc").ok()?(degree + 1);
        let solve = library.get::<Solve>(b"gsl_poly_complex_solve").ok()?;
        Some(move |p: &[f64], roots: &mut Vec<f64>| {
            assert_eq!(p.len(), degree + 1);
            roots.resize(2 * degree, 0.0);
            solve(p.as_ptr(), p.len(), workspace, roots.as_mut_ptr());
        })
    }
}

/// The singular values of a square matrix of this size, largest first.
pub fn lapack_singular_values(size: usize) -> Option<impl FnMut(&mut [f64]) -> Vec<f64>> {
    type Int = *const c_int;
    type Array = *mut f64;
    type Svd = unsafe extern "C" fn(
        *const c_char,
        *const c_char,
        Int,
        Int,
        Array,
        Int,
        Array,
        Array,
        Int,
        Array,
        Int,
        Array,
        Int,
        *mut c_int,
        usize,
        usize,
    );
    let library = load(&["libopenblas.so", "liblapack.so.3"])?;
    let mut work = vec![0.0; 100_000];
    let n = size as c_int;
    let none = std::ptr::null_mut();
    // SAFETY: the signature is that of LAPACK's dgesvd, and the lengths are checked.
    unsafe {
        let svd = library.get::<Svd>(b"dgesvd_").ok()?;
        Some(move |matrix: &mut [f64]| {
            assert_eq!(matrix.len(), size * size);
            let mut values = vec![0.0; size];
            let job = c"N".as_ptr();
            let room = work.len() as c_int;
            svd(
                job,
                job,
                &n,
                &n,
                matrix.as_mut_ptr(),
                &n,
                values.as_mut_ptr(),
                none,
                &1,
                none,
                &1,
                work.as_mut_ptr(),
                &room,
                &mut 0,
                1,
                1,
            );
            values
        })
    }
}

/// The functions of benches/occt_peer.cpp, which `make bench` builds.
pub struct OpenCascade {
    cubic: unsafe extern "C" fn(*const [f64; 2], c_int) -> Handle,
    intersect: unsafe extern "C" fn(Handle, Handle, f64, *mut f64, c_int) -> c_int,
    nearest: unsafe extern "C" fn(Handle, f64, f64) -> f64,
    distance: unsafe extern "C" fn(Handle, Handle) -> f64,
}

/// A curve that lives as long as the process.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Handle(*const c_void);

// SAFETY, for every block: the signatures are those of that file, and handles come only from it.
impl OpenCascade {
    pub fn load() -> Option<Self> {
        let library = load(&["target/libocct_peer.so"])?;
        unsafe {
            Some(Self {
                cubic: *library.get(b"peer_cubic").ok()?,
                intersect: *library.get(b"peer_intersect").ok()?,
                nearest: *library.get(b"peer_nearest").ok()?,
                distance: *library.get(b"peer_distance").ok()?,
            })
        }
    }

    pub fn cubic(&self, points: &[[f64; 2]]) -> Handle {
        assert!(points.len() >= 4);
        unsafe { (self.cubic)(points.as_ptr(), points.len() as c_int) }
    }

    pub fn intersect(&self, [a, b]: [Handle; 2], tolerance: f64, found: &mut Vec<f64>) {
        const ROOM: usize = 256;
        found.resize(ROOM, 0.0);
        let count = unsafe { (self.intersect)(a, b, tolerance, found.as_mut_ptr(), ROOM as c_int) };
        found.truncate(count as usize);
    }

    pub fn nearest(&self, curve: Handle, [x, y]: [f64; 2]) -> f64 {
        unsafe { (self.nearest)(curve, x, y) }
    }

    pub fn distance(&self, [a, b]: [Handle; 2]) -> f64 {
        unsafe { (self.distance)(a, b) }
    }
}
