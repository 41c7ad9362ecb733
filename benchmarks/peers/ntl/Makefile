../../.build/ntl: main.cpp
	$(CXX) -std=c++17 -O2 -Wall -Wextra -pthread $(CPPFLAGS) $< -o $@ $(LDFLAGS) -lntl -lgmp
