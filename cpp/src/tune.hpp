#pragma once
#include <cstdlib>
#include <cstdio>
#include <chrono>
inline long g_blocks=0, g_pops=0, g_selects=0, g_pushes=0;
inline double tune(const char* n,double d){const char* v=getenv(n);return v?atof(v):d;}
inline double now_ms(){timespec t; clock_gettime(CLOCK_THREAD_CPUTIME_ID,&t); return t.tv_sec*1e3+t.tv_nsec/1e6;}
