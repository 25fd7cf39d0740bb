//! Typed positions in lists, so that a signature says what a number counts.
//!
//! An id holds within one run. What is written into a site uses names instead.

/// A place in a list, with a type of its own so that it cannot be used on another list.
pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares an [`Id`] that indexes any `Vec` or slice: the list that it counts, and those that
/// have one item for each of that list's.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        // It counts from 1, so that an `Option` of it takes no more room.
        pub struct $name(std::num::NonZeroU32);

        impl $name {
            pub const FIRST: Self = Self(std::num::NonZeroU32::MIN);
        }

        impl Default for $name {
            fn default() -> Self {
                Self::FIRST
            }
        }

        impl $crate::base::id::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(Self::FIRST.0.saturating_add(index as u32))
            }

            #[inline]
            fn index(self) -> usize {
                self.0.get() as usize - 1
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
                &self[$crate::base::id::Id::index(id)]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[$crate::base::id::Id::index(id)]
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

/// Turns the sizes of groups that stand in a row into the places where they start. Gives their sum.
pub fn sizes_to_starts<'s>(sizes: impl IntoIterator<Item = &'s mut u32>) -> u32 {
    sizes.into_iter().fold(0, |total, size| total + std::mem::replace(size, total))
}

/// The item, if there is exactly one.
pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.next().is_none().then_some(first)
}
