//! The field's standard flows, each run from a case file as a user would run it.

mod attractor;
mod closed_forms;
mod cubes;
mod djl;
mod gravity_waves;
mod kelvin_helmholtz;
mod ocean_lock;
mod ridge;
mod rolls;
mod run;
mod salt_fingers;
mod solitary_wave;
mod steady;
mod taylor_green;

use crate::group::Group;

pub(super) fn groups() -> Vec<Group> {
    let mut groups = closed_forms::groups();
    groups.extend([
        Group::single(kelvin_helmholtz::ID, 2.0, kelvin_helmholtz::claim),
        Group::single(gravity_waves::ID, 0.3, gravity_waves::claim),
        Group::single(salt_fingers::ID, 1.0, salt_fingers::claim),
        Group::single(solitary_wave::ID, 2.0, solitary_wave::claim),
        Group::single(ocean_lock::ID, 8.0, ocean_lock::claim),
        Group::single(ridge::TIDE_ID, 14.0, ridge::tide),
        Group::single(ridge::LEE_ID, 45.0, ridge::lee_waves),
        Group::single(attractor::ID, 2.0, attractor::claim),
    ]);
    groups.extend(rolls::groups());
    groups.push(Group::single(taylor_green::ID, 120.0, taylor_green::claim).long());
    groups.extend(cubes::groups());
    groups
}
