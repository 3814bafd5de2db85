mod least_leg;
mod moments;
mod random;
mod sampler;
mod vector;
