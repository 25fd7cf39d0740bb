//! Typed positions in lists, so that a signature says what a number counts.
//!
//! An id holds within one run. What is written into a site uses names instead.

pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares an [`Id`] that indexes any `Vec` or slice: the list that it counts, and those that
/// have one item for each of that list's.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::base::id::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        $crate::base::id::id_type!(@index $name, Vec<T>);
        $crate::base::id::id_type!(@index $name, [T]);
    };
    (@index $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    };
}
pub(crate) use id_type;

/// The ids of a list of `count` items.
pub fn ids<I: Id>(count: usize) -> impl DoubleEndedIterator<Item = I> + Clone {
    (0..count).map(I::new)
}

/// Each item with its id.
pub fn with_ids<I: Id, T>(items: &[T]) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
    items.iter().enumerate().map(|(index, item)| (I::new(index), item))
}

/// Appends an item, and gives its id.
pub fn push_with_id<I: Id, T>(items: &mut Vec<T>, item: T) -> I {
    items.push(item);
    I::new(items.len() - 1)
}

/// The item, if there is exactly one.
pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.next().is_none().then_some(first)
}
