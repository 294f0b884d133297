//! Points in space.

use super::uniform;
use fastrand::Rng;

pub type Point = [f64; 3];

/// point + factor·direction
pub fn moved(point: Point, direction: Point, factor: f64) -> Point {
    [0, 1, 2].map(|k| point[k] + factor * direction[k])
}

pub fn minus(a: Point, b: Point) -> Point {
    moved(a, b, -1.0)
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Point, b: Point) -> Point {
    [1, 2, 3].map(|k| a[k % 3] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k % 3])
}

pub fn length(vector: Point) -> f64 {
    dot(vector, vector).sqrt()
}

pub fn unit(vector: Point) -> Point {
    vector.map(|x| x / length(vector))
}

pub fn random_point(random: &mut Rng, reach: f64) -> Point {
    [0; 3].map(|_| uniform(random, -reach, reach))
}

pub fn random_direction(random: &mut Rng) -> Point {
    unit(random_point(random, 1.0))
}

/// A random rotation, as a map.
pub fn random_turn(random: &mut Rng) -> impl Fn(Point) -> Point + Copy + use<> {
    let x = random_direction(random);
    let y = unit(cross(x, random_direction(random)));
    move |point| [x, y, cross(x, y)].map(|row| dot(row, point))
}
