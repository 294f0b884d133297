//! What a section returns.

use crate::curves::contact::hit::HitKind;
use crate::curves::spline::prepared::Spline;

/// Where branches end: on a border, at a pole, or where the surfaces are tangent. One that no branch names is an isolated
/// contact.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
#[non_exhaustive]
pub struct Vertex {
    /// Within the tolerance of both.
    pub point: [f64; 3],
    /// Its u and v on A, in the domain.
    pub on_a: [f64; 2],
    /// Those on B; zeros for a plane.
    pub on_b: [f64; 2],
}

/// Three splines with one parameter. At each value of it, `space` is within the tolerance of A(`on_a`) and of B(`on_b`).
///
/// It runs on through knots, creases and seams, where `on_a` and `on_b` pass the end of the domain and stay continuous.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// `Transversal` where the surfaces cross, and it then runs along A's normal × B's. `Tangent` where they are tangent all
    /// along it. `Overlap` where it bounds a shared area, which is on its left in A's parameters.
    pub kind: HitKind,
    /// The index of the vertex at its start.
    pub from: usize,
    /// That at its end; the same, if it is closed.
    pub to: usize,
    /// A straight line has one span of degree 1, and a circle or an ellipse is an arc with the angle as its parameter.
    pub space: Spline,
    /// In A's parameters.
    pub on_a: Spline,
    /// In B's; `None` for a plane.
    pub on_b: Option<Spline>,
}

/// How the normals lie on an area that two surfaces share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Sense {
    /// They agree.
    Same = 1,
    /// They are opposite.
    Opposite = -1,
}

/// Where a surface meets a plane or another surface: a graph that covers each contact once.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Section {
    /// The ends of the branches, and the isolated contacts.
    pub vertices: Vec<Vertex>,
    /// The curves of the contact.
    pub branches: Vec<Branch>,
    /// If any area is shared, the sense of the larger part of it.
    pub overlap: Option<Sense>,
    /// The largest distance that the last check found from a branch or a vertex to either surface.
    pub gap: f64,
}
