//! Turns, reports and shared work, none of which may depend on the number of threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier, Mutex};

use luroth_arith::internal::methods::*;
use luroth_arith::internal::{
    Guarantee, Image, Lanes, Lift, Route, Turn, for_each_part, map_small_tasks, map_tasks, seed_of,
};
use luroth_arith::{Budget, CancelToken, ErrorKind, Rational, Rationals, Result, RouteOutcome};

fn on_threads<T: Send>(threads: usize, task: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(task)
}

/// The outcome, the work and the primes of each route that `task` runs.
fn reports(task: impl FnOnce(&Budget)) -> Vec<(RouteOutcome, u64, Vec<u64>)> {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let seen = reports.clone();
    task(&Budget::default().on_route(move |route| {
        seen.lock().unwrap().push((route.outcome, route.work, route.primes.to_vec()))
    }));
    reports.lock().unwrap().clone()
}

#[test]
fn a_turn_ends_at_exactly_its_work_on_any_threads() {
    for threads in [1, 2, 5] {
        let budget = Budget::default();
        let finishes = |work: u64| {
            let spend = || {
                map_tasks(10, true, |_| map_small_tasks(100, true, |_| budget.spend(70)))?;
                for_each_part(0..30, true, |_| budget.spend(1000)).map(Some)
            };
            on_threads(threads, || Route::new("spending", &budget).turn(work, spend))
                .unwrap()
                .answer()
                .is_some()
        };
        assert_eq!([0, 99_999, 100_000, u64::MAX].map(finishes), [false, false, true, true]);
    }
}

#[test]
fn a_turn_ends_a_loop_that_only_checks_and_the_turns_inside_it() {
    let seen = reports(|budget| {
        let endless = || std::iter::repeat(()).try_for_each(|()| budget.check()).map(Some);
        let inner = |work| Route::new("inner", budget).turn(work, endless);
        let outer =
            Route::new("outer", budget).turn(5000, || inner(1000).and(inner(u64::MAX)).map(Turn::answer));
        assert!(matches!(outer, Ok(Turn::Unfinished)));
    });
    assert_eq!(seen, [(RouteOutcome::Unfinished, 1000, vec![]), (RouteOutcome::Unfinished, 5000, vec![])]);
}

#[test]
fn lack_of_memory_ends_one_route_and_cancellation_ends_all() {
    let token = CancelToken::new();
    let budget = Budget::default().memory(100).cancelled_by(&token);
    let route = Route::new("greedy", &budget);
    assert!(matches!(route.turn(10, || budget.reserve::<u8>(101).map(Some)), Ok(Turn::Failed(_))));
    token.cancel();
    assert_eq!(route.attempt(|| budget.check().map(Some)).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(route.turn(10, || budget.check().map(Some)).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn tasks_that_fit_the_memory_only_alone_run_alone() {
    let (budget, both_started, calls) = (Budget::default().memory(100), Barrier::new(2), AtomicUsize::new(0));
    let task = |index: usize| {
        let is_first_try = calls.fetch_add(1, Ordering::Relaxed) < 2;
        let wait = || is_first_try.then(|| both_started.wait());
        wait();
        let memory = budget.reserve::<u8>(60);
        wait();
        memory.map(|_| index)
    };
    assert_eq!(on_threads(2, || map_tasks(2, true, task)), Ok(vec![0, 1]));
    assert_eq!(calls.into_inner(), 3);
}

fn lift(value: &Rational, guarantee: Guarantee, budget: &Budget) -> Result<Rational> {
    let mut lift = Lift::new(&Rationals, 7, budget)?;
    lift.set_parallel(true);
    let image = |lanes: &Lanes| {
        budget.spend(100_000)?;
        Ok(Some(Image { shape: (), lists: vec![vec![lanes.reduce(&Rationals, value)]] }))
    };
    lift.run(guarantee, image, |found| Ok(found.lists[0].quotients(&Rationals).pop()))
}

#[test]
fn a_lifting_takes_the_same_primes_and_work_on_any_threads() {
    let value = (Rational::from(1) << 5000u32) / Rational::from(3);
    let run = |budget: &Budget| {
        let found = Route::new("lifting", budget).run(|| lift(&value, Guarantee::Probable, budget));
        assert_eq!(found.as_ref(), Ok(&value));
    };
    let alone = on_threads(1, || reports(run));
    assert!(alone[0].2.len() * 48 > 5000);
    for threads in [2, 3, 8] {
        assert_eq!(on_threads(threads, || reports(run)), alone);
    }
}

/// This number is 1 modulo each of the first primes, and so passes for 1 unless its height is given.
#[test]
fn a_guarantee_refuses_an_accidental_reconstruction() {
    let first_primes = reports(|budget| {
        let mut lift = Lift::<_, ()>::new(&Rationals, 7, budget).unwrap();
        Route::new("drawing", budget).run(|| (0..5).try_for_each(|_| lift.next_lanes().map(drop))).unwrap();
    });
    let value = first_primes[0].2.iter().map(|&prime| Rational::from(prime)).product::<Rational>()
        + Rational::from(1);
    let budget = Budget::default();
    assert_eq!(lift(&value, Guarantee::Probable, &budget), Ok(Rational::from(1)));
    assert_eq!(lift(&value, Guarantee::LinearForms { height: 40 * 48 }, &budget), Ok(value));
}

#[test]
fn a_seed_is_the_siphash_of_bytes_that_no_target_changes() {
    let bytes = [2, 0, 0, 0, 0, 0, 0, 0, 5, 7];
    assert_eq!(seed_of(&[5u8, 7][..]), siphasher::sip::SipHasher13::new().hash(&bytes));
}
